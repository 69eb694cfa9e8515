using PetNMA.Server.Clock;
using PetNMA.Server.Feed;
using PetNMA.Server.Storage;
using PetNMA.Shared.Runs;
using PetNMA.Simulation;
using PetNMA.Simulation.Calendars;
using PetNMA.Simulation.Failures;
using PetNMA.Simulation.Runs;
using PetNMA.Simulation.Runs.Commands;
using PetNMA.Simulation.Runs.Saving;
using PetNMA.Simulation.Runs.Shadow;
using PetNMA.Simulation.Scheduling;
using PetNMA.Simulation.Shops;
using PetNMA.Simulation.Timing;

namespace PetNMA.Server.Archive;

/// <summary>Checks the parts of an imported run that the engine takes on trust. Each failure is an <see cref="InvalidDataException"/>.</summary>
internal static class ImportChecks
{
    private static readonly SimTime Longest = SimTime.FromUnits(SimTime.MaxUnits);

    public static void Require(bool holds, string otherwise)
    {
        if (!holds)
        {
            throw new InvalidDataException(otherwise);
        }
    }

    public static void RequireInstant(SimTime instant) => Require(IsInstant(instant), $"The time {instant} is out of range.");

    public static void RequireName(string? by) => Require(!(by?.Length > ShopLimits.IdLength), "The operator's name is too long.");

    public static void RequireSound(Schedule plan) => Require(
        plan.Order.Order().SequenceEqual(Enumerable.Range(0, plan.Slots.Length)) && plan.Slots.All(slot => IsInstant(slot.Start) && IsInstant(slot.End))
        && (plan.Crews.IsEmpty || plan.Crews.Length == plan.Slots.Length) && plan.Crews.All(crew => crew.All(IsSound)),
        "A plan does not list each operation once, at a time in range.");

    public static void RequireSound(TakenInput taken)
    {
        RequireInstant(taken.Now);
        RequireInstant(taken.At);
        RequireName(taken.Input.By);
        if (taken.Input is RunCommand.SetClock(var clock))
        {
            RunClock.Checked(clock);
        }
        else if (taken.Input is RunCommand.Conclude { Result: { } result })
        {
            RequireSound(result.Schedule);
        }
    }

    /// <summary>For the checkpoint with which a trimmed run opens, since no history leads to it.</summary>
    public static void RequireSound(Checkpoint checkpoint, RunSetup setup)
    {
        var (saved, shop) = (checkpoint.Run, setup.Shop);
        RequireInstant(saved.Now);
        RunClock.Checked(saved.Clock);
        RequireSound(saved.Plan);
        Require(checkpoint.Lap >= 1 && checkpoint.Lap <= saved.Sequence && saved.Sequence < long.MaxValue / 2, "The checkpoint's sequence is out of range.");
        Require(checkpoint.Recent.Count <= RecentEvents.Kept && saved.Faults.Faults.Count <= setup.FaultsKept + saved.Faults.Open.Count, "The checkpoint lists too many events or faults.");
        Require(
            saved.Withdrawn is not { } withdrawn
                || (withdrawn.Count <= OrderBook.WithdrawnJobsKept && withdrawn.All(job => job is { Id.Length: > 0, State: JobState.Cancelled })),
            "The checkpoint's cancelled orders are not sound.");
        Require(
            saved.Rescheduling.Changes is null or { Switches: >= 0 and < long.MaxValue / 2, Moved: >= 0 and < long.MaxValue / 2 },
            "The checkpoint's count of switches or moves is out of range.");
        if (saved.Shop is { } changes)
        {
            var operations = changes.Jobs.SelectMany(job => job.Route).ToList();
            Require(
                changes.Families is not { } families || (families.Take(shop.Rules.Families.Length).SequenceEqual(shop.Rules.Families)
                    && families.All(family => InputValues.CheckId(family) is null) && shop.HasRoomFor(families.Length)),
                "The checkpoint's families are not sound.");
            shop = changes.Families is { } all ? shop.WithFamilies(all) : shop;
            Require(
                changes.WorkerStops.Length == shop.Workers.Length && changes.WorkerStops.All(stops => stops.All(IsSound)),
                "The checkpoint has an absence that is out of range.");
            Require(operations.Count <= ShopLimits.Operations && changes.Jobs.All(job => IsSound(job, shop)), "The checkpoint has a job that no shop may have.");
            Require(changes.Stops.Length == shop.Machines.Length && changes.Stops.All(stops => stops.All(IsSound)), "The checkpoint has a stop that is out of range.");
            shop = changes.ApplyTo(shop);
        }

        Require(
            (saved.Machines.Length, saved.Plan.Slots.Length) == (shop.Machines.Length, shop.Operations.Length)
            && saved.Jobs.All(token => token.Job >= 0 && token.Job < shop.Jobs.Length && token.Index >= 0 && IsInstant(token.ReadyAt))
            && new[] { saved.Rescheduling.Told, saved.Rescheduling.Undisturbed }.All(earlier => earlier is null || earlier.Slots.Length == shop.Operations.Length),
            "The checkpoint is not of this shop.");

        Require(
            (saved.Resources?.Workers.Length ?? 0) == shop.Workers.Length
            && saved.Machines.SelectMany(machine => machine.Turns ?? []).All(turn => IsSound(turn) && turn.Worker < shop.Workers.Length)
            && saved.Absences.All(absence => absence.Worker >= 0 && absence.Worker < shop.Workers.Length && IsSound(new Interval(absence.From, absence.Until))
                && (absence.Estimates is null || absence.Until >= saved.Now || saved.IsFinished)),
            "The checkpoint's workers are not those of this shop.");

        Require(
            saved.Shadow is { } shadow
                ? shadow.Awaited.Length == shop.Machines.Length && shadow.Awaited.All(vigil => vigil.Since >= SimTime.Zero && vigil.Since <= SimTime.Never)
                    && shadow.Refused.Count <= RefusedReports.Kept && shadow.Refused.All(refused => refused?.Report is not null)
                : !setup.Settings.Shadow,
            "The checkpoint is not of this shadow run.");

        // The engine would make up for all that is overdue in one step.
        Require(
            saved.IsFinished || (!(saved.Orders?.NextAt < saved.Now) && saved.Failures.Pending.All(pending => pending.Failure.At >= saved.Now)),
            "The checkpoint has an order or a failure that lies in its past.");
        Require(
            saved.Failures.Pending.Select(pending => pending.Failure).Concat(saved.Failures.BusyWear.OfType<Failure>())
                .All(failure => failure.Machine >= 0 && failure.Machine < shop.Machines.Length && failure.At >= SimTime.Zero && failure.At <= SimTime.Never && IsInstant(failure.Repair)),
            "The checkpoint has a failure that is out of range.");
    }

    /// <summary>A search trusts the plan that it starts from.</summary>
    public static void RequireFeasible(Run run)
    {
        Require(run.NextEventAt >= run.Now, "The checkpoint has work that lies in its past.");
        if (!run.IsFinished)
        {
            var problem = run.PrepareSearch().Problem;
            Planner.FireThroughNet(problem, problem.Current!);
        }
    }

    private static bool IsInstant(SimTime instant) => instant >= SimTime.Zero && instant.Ticks <= SimTime.Never.Ticks / 2;

    private static bool IsSound(Interval stop) => stop.Start <= stop.End && IsInstant(stop.Start + Longest) && IsInstant(stop.End + Longest);

    private static bool IsSound(Turn turn) => turn.Worker >= 0 && turn.Start < turn.End && IsInstant(turn.Start) && IsInstant(turn.End);

    private static bool IsSound(Mode mode, Shop shop) => mode.PerPiece >= SimTime.Zero && mode.PerPiece <= Longest
        && !(mode.Setup < SimTime.Zero || mode.Setup > Longest)
        && mode.Workers.All(time => time.Worker >= 0 && time.Worker < shop.Workers.Length && time.Duration > SimTime.Zero && time.Duration <= Longest);

    private static bool IsSound(Job job, Shop shop) =>
        job is { Id.Length: > 0, Weight: >= 0 and <= ShopLimits.Weight, Route.Length: > 0 }
        && IsInstant(job.Release)
        && (job.Due is not { } due || IsInstant(due + Longest))
        && job.Route.All(operation => operation.Family >= Shop.NoFamily && operation.Family < shop.Rules.Families.Length
            && operation.Wait >= SimTime.Zero && operation.Wait <= Longest
            && IsInstant(operation.Release) && operation.Size > 0 && operation.PiecesDone >= 0 && operation.PiecesDone <= job.Quantity
            && (operation.RunningOn is not { } running || operation.PositionOf(running) >= 0)
            && (operation.Modes.IsEmpty || operation.Modes.Length == operation.Alternatives.Length) && operation.Modes.All(mode => IsSound(mode, shop))
            && operation.Tools.All(use => use.Tool >= 0 && use.Tool < shop.Tools.Length && use.Count >= 1 && use.Count <= shop.Tools[use.Tool].Count)
            && operation.Alternatives.Length > 0
            && operation.Alternatives.DistinctBy(choice => choice.Machine).Count() == operation.Alternatives.Length
            && operation.Alternatives.All(choice => choice.Machine >= 0 && choice.Machine < shop.Machines.Length && choice.Duration >= SimTime.Zero && choice.Duration <= Longest));
}
