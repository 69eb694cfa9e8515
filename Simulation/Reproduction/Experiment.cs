using PetNMA.Shared.Runs;
using PetNMA.Simulation.Failures;
using PetNMA.Simulation.Formats;
using PetNMA.Simulation.Scheduling;
using PetNMA.Simulation.Timing;

namespace PetNMA.Simulation.Reproduction;

/// <summary>
/// One method on one shop: a first schedule and, for a search, each scenario's failure of it. The policy's answer counts
/// as it is, where a live run would keep the right shift if that were better.
/// </summary>
internal sealed class Experiment(string shop, Problem start, string method, IPolicy policy, long? seed, Func<IPolicy, Problem, long, Schedule> plan)
{
    public (FirstTrial First, List<FailureTrial> Failures) Run()
    {
        var schedule = plan(policy, start, seed ?? 0);
        var first = new FirstTrial(start.Objective.Kind, shop, method, seed, start.Totals(schedule));
        return (first, seed is { } drawn ? [.. Study.Scenarios.Select(scenario => Fail(first, schedule, scenario, drawn))] : []);
    }

    private FailureTrial Fail(FirstTrial first, Schedule schedule, int scenario, long studySeed)
    {
        // Nothing of the method goes into the draws: each meets the same machine and repair, at the same share of its own plan.
        var draws = (long)RandomStream.For(studySeed, $"study/{shop}", scenario).NextBits();
        var model = FailureModel.For(start.Shop, new FailureSettings { Scenario = scenario });
        var source = new FailureSource(model, [.. start.Shop.Machines.Select(machine => machine.Id)], draws, _ => { });
        source.Follow(model, SimTime.Zero, SimTime.FromUnits(first.Totals.Makespan));
        var (failed, at, repair) = source.TakeNext();
        var busy = schedule.Slots.Any(slot => slot.Machine == failed && slot.Start < at && at < slot.End);

        var rest = new ReschedulingCase(start.Shop, schedule, first.Objective, failed, at, repair).ToProblem(start.Objective);
        return new FailureTrial(
            first, scenario, start.Shop.Machines[failed].Id, at, repair, busy, rest.Totals(rest.Current!).Objective, rest.Totals(plan(policy, rest, draws)));
    }
}
