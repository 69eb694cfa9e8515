using PetNMA.Shared.Runs;
using PetNMA.Simulation.Failures;
using PetNMA.Simulation.Nets;
using PetNMA.Simulation.Runs.Saving;

namespace PetNMA.Simulation.Runs;

/// <summary>Turns a run into data and back, for checkpoints, previews and forecasts.</summary>
internal static class RunCopies
{
    public static SavedRun Save(this Run run) => new()
    {
        Sequence = run.Sequence,
        Now = run.Now,
        Seed = run.Setup.Settings.Seed,
        Clock = run.Clock,
        IsFinished = run.IsFinished,
        Shop = run.Shop == run.Setup.Shop ? null : ShopChanges.Of(run.Shop, run.Setup.Shop),
        Jobs = SavedTokens.OfJobs(run.Floor),
        Machines = SavedTokens.OfMachines(run.Floor),
        Resources = SavedResources.Of(run.Floor),
        Absences = run.Absences.All,
        DownSince = [.. run.Breakdowns.DownSince],
        MachinesGivenUp = run.Breakdowns.MachinesGivenUp,
        Cancelled = run.OrderBook.Cancelled,
        Withdrawn = run.WithdrawnJobs,
        Signalled = run.Breakdowns.Signalled.IsEmpty ? null : run.Breakdowns.Signalled,
        FirstPlan = run.FirstPlan,
        Plan = run.Plan,
        Rescheduling = run.Rescheduler.Save(),
        Failures = run.Breakdowns.Source.Save(),
        Faults = run.Recorder.Faults.Save(),
        Work = run.Recorder.Work.Save(),
        Pins = run.PinBoard.Pins,
        Orders = run.OrderBook.Arrivals?.Save(),
        Shadow = run.Reports is { } reports ? new SavedShadow(reports.Overdue.Save(), reports.Refused.Listed) : null,
    };

    /// <param name="setup">What the run was created with.</param>
    public static Run Restore(RunSetup setup, SavedRun saved, Action<RunEvent>? journal = null)
    {
        var net = saved.Shop is { } changes ? new PetriNet(changes.ApplyTo(setup.Shop)) : setup.Net;
        var model = saved.Failures.Settings == setup.Failures.Settings ? setup.Failures : FailureModel.For(net.Shop, saved.Failures.Settings);
        return Rebuild(setup.Again(saved.Seed, saved.Clock, model), net, saved, journal);
    }

    /// <summary>A copy that goes its own way, and would meet the same draws. It shares only what is immutable.</summary>
    public static Run Copy(this Run run, Action<RunEvent>? journal = null) => Rebuild(SetupNow(run), run.Floor.Net, run.Save(), journal);

    /// <summary>A copy to look ahead with. That of a shadow run simulates the floor: overdue work is about to end, and late work starts.</summary>
    public static Run Fork(this Run run, Action<RunEvent>? journal = null)
    {
        if (!run.IsShadow || run.IsFinished)
        {
            return run.Copy(journal);
        }

        var fork = Rebuild(SetupNow(run).Simulated(), run.Floor.Net, run.Save(), journal);
        for (var machine = 0; machine < fork.Shop.Machines.Length; machine++)
        {
            foreach (var operation in fork.Floor[machine].Operations)
            {
                if (!fork.Floor.IsSuspended(operation) && fork.Floor.EndsOf(operation, machine).Expected <= fork.Now)
                {
                    fork.Floor.SetWorkLeft(operation, machine, fork.Now, SimTime.Tick);
                }
            }
        }

        fork.Disturb(Disturbance.TimePassed);
        return fork;
    }

    private static RunSetup SetupNow(Run run) => run.Setup.Again(run.Setup.Settings.Seed, run.Clock, run.Failures);

    private static Run Rebuild(RunSetup setup, PetriNet net, SavedRun saved, Action<RunEvent>? journal)
    {
        var run = new Run(setup, new Floor(net, saved.Jobs, saved.Machines, saved.Now, saved.Resources), saved.Plan, saved.Now, saved.Sequence, journal)
        {
            IsFinished = saved.IsFinished,
            FirstPlan = saved.FirstPlan,
        };
        var (breakdowns, orders) = (run.Breakdowns, run.OrderBook);
        (breakdowns.MachinesGivenUp, breakdowns.Signalled) = (saved.MachinesGivenUp, saved.Signalled ?? breakdowns.Signalled);
        (orders.Cancelled, orders.WithdrawnJobs) = (saved.Cancelled, saved.Withdrawn);
        run.Absences.All = saved.Absences;
        saved.DownSince.CopyTo(breakdowns.DownSince);
        run.Recorder.Faults.Restore(saved.Faults);
        run.Recorder.Work.Restore(saved.Work);
        run.PinBoard.Restore(saved.Pins);
        run.Rescheduler.Restore(saved.Rescheduling);
        breakdowns.Source.Restore(saved.Failures);
        orders.Arrivals?.Restore(saved.Orders!);
        run.Reports?.Overdue.Restore(saved.Shadow!.Awaited, run.Now);
        run.Reports?.Refused.Listed = saved.Shadow!.Refused;

        // Wear that counts busy time is due by the failures, which have only now come back.
        for (var machine = 0; machine < run.Shop.Machines.Length; machine++)
        {
            run.Dispatcher.MachineChanged?.Invoke(machine);
        }

        return run;
    }
}
