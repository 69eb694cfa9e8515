using PetNMA.Shared;
using PetNMA.Shared.Runs;
using PetNMA.Simulation;
using PetNMA.Simulation.Runs;
using PetNMA.Simulation.Runs.Commands;

namespace PetNMA.Server.Clock;

/// <summary>
/// The runs on one clock: a lone run, or the lanes of a race. They pass each instant together, and a command reaches all
/// of them or none, so that only their policies differ.
/// </summary>
internal sealed class Lanes(IReadOnlyList<RecordedRun> all)
{
    public IReadOnlyList<RecordedRun> All => all;

    /// <summary>The first that has not finished, or else the first.</summary>
    public RecordedRun Lead => all.FirstOrDefault(lane => !lane.Run.IsFinished) ?? all[0];

    public SimTime Now => all.Max(lane => lane.Run.Now);

    /// <summary>While one waits for its search, all do.</summary>
    public SimTime NextEventAt => all.Any(lane => lane.Run.WaitsForSearch) ? SimTime.Never : all.Min(lane => lane.Run.NextEventAt);

    public bool Step()
    {
        if (NextEventAt is var next && next == SimTime.Never)
        {
            return false;
        }

        AdvanceTo(next);
        return true;
    }

    public void AdvanceTo(SimTime instant)
    {
        foreach (var lane in all)
        {
            lane.AdvanceTo(instant);
        }
    }

    /// <summary>Gives the fault, if the input made one, and the lane whose fault that is.</summary>
    public (Fault? Fault, RecordedRun Lane) Take(SimTime at, RunCommand input)
    {
        if (all.Count > 1)
        {
            // Otherwise a lane could finish at this very instant, and refuse what the others have taken.
            AdvanceTo(at);
        }

        var lead = Lead;
        List<RecordedRun> others = [.. all.Where(lane => lane != lead && (!lane.Run.IsFinished || input is RunCommand.SetClock))];
        if (others.Count > 0 && input is RunCommand.Intervene or RunCommand.SetFailures)
        {
            // A scenario draws its instants over the plan's length, which differs from lane to lane.
            input = input is RunCommand.SetFailures failures
                ? failures with { PlanEnd = SimTime.FromUnits(all.Max(lane => lane.Run.Totals.Makespan)) }
                : input;
            others.ForEach(lane => Rehearse(lane.Run, lead.Run, at, input));
        }

        var fault = lead.Take(at, input);
        var same = input is RunCommand.BreakAny ? new RunCommand.Break(new FaultRequest(fault!.Machine)) { By = input.By } : input;
        others.ForEach(lane => lane.Take(at, same));
        return (fault, lead);
    }

    private static void Rehearse(Run rival, Run lead, SimTime at, RunCommand input)
    {
        // What every lane refuses needs no word about the race.
        lead.Fork().Take(at, input);
        try
        {
            rival.Fork().Take(at, input);
        }
        catch (RefusalException refusal)
        {
            throw new RefusalException(refusal.Reason, $"A race gives every policy the same changes, and {rival.Setup.Settings.Algorithm} cannot take this one. {refusal.Message}");
        }
    }
}
