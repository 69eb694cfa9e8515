using PetNMA.Shared;
using PetNMA.Shared.Plans;
using PetNMA.Shared.Runs;
using PetNMA.Simulation.Failures;
using PetNMA.Simulation.Runs;
using PetNMA.Simulation.Scheduling;

namespace PetNMA.Simulation.Studies;

/// <summary>What one replication gave. It travels as JSON.</summary>
/// <param name="Runs">One for each policy, in the study's order.</param>
internal sealed record ReplicationOutcome(ReplicationKey Key, IReadOnlyList<RunOutcome> Runs);

/// <summary>Either the totals of a finished run, or why there are none.</summary>
/// <param name="Switches">Null, like the operations, in an outcome that was stored before they were counted.</param>
internal sealed record RunOutcome(
    PlanTotals? Totals, long Moved = 0, int Faults = 0, double SearchMs = 0, string? Failure = null, long? Switches = null, int? Operations = null)
{
    public double? PerOperation(long? count) => (double?)count / Operations;
}

/// <summary>Plays every policy once, on one thread, through the same failures. Search time aside, the study and the key alone decide the outcome.</summary>
internal sealed class Replication
{
    /// <summary>Each search's counted work, where the study sets no limit.</summary>
    private static readonly TimeSpan Effort = TimeSpan.FromSeconds(0.05);

    private readonly Dictionary<(string Planner, Steadiness Steadiness), SearchResult> firstPlans = [];
    private readonly StudySetup study;
    private readonly RunSetup setup;
    private readonly SearchOptions options;
    private readonly CancellationToken cancellation;

    private Replication(StudySetup study, ReplicationKey key, TimeProvider clock, CancellationToken cancellation)
    {
        var (run, iterations) = study.Points[key.Point];
        (this.study, this.cancellation, setup) = (study, cancellation, run.Again(study.SeedOf(key.Number), run.Clock, run.Failures));
        options = new SearchOptions
        {
            Clock = clock,
            Threads = 1,
            Effort = Effort,
            Iterations = iterations,
            TimeLimit = study.Settings.TimeLimit is { } seconds ? TimeSpan.FromSeconds(seconds) : null,
        };
    }

    /// <exception cref="OperationCanceledException">A search that was cut short would pass for a poor one.</exception>
    public static ReplicationOutcome Play(StudySetup study, ReplicationKey key, TimeProvider clock, CancellationToken cancellation = default)
    {
        var replication = new Replication(study, key, clock, cancellation);
        return new ReplicationOutcome(key, [.. study.Settings.Policies.Select(replication.Attempt)]);
    }

    private RunOutcome Attempt(string policy)
    {
        try
        {
            return Play(policy);
        }
        catch (Exception failure) when (failure is not OperationCanceledException)
        {
            return new RunOutcome(null, Failure: failure is RefusalException ? failure.Message : $"{failure.GetType().Name}: {failure.Message}");
        }
    }

    private RunOutcome Play(string policy)
    {
        // Over plans of different lengths, one draw would give different instants.
        var scenarioEnd = setup.Objective.Totals(setup.Shop, FirstPlanOf(study.Settings.Policies[0]).Schedule).Makespan;
        var first = FirstPlanOf(policy);
        var run = new Run(SetupOf(Contender.Of(policy, study.Settings)) with { ScenarioEnd = SimTime.FromUnits(scenarioEnd) }, first.Schedule);
        var searching = first.Elapsed + VirtualRun.Finish(run, options, Watch, cancellation);
        var (switches, moved) = run.Rescheduler.Changes!;
        return new RunOutcome(run.Totals, moved, run.FaultLog.Count, Math.Round(searching.TotalMilliseconds, 3), null, switches, run.Shop.Operations.Length);

        void Watch(Run run)
        {
            cancellation.ThrowIfCancellationRequested();
            FaultLimit.RequireKept(run.Shop, run.Failures, run.FaultLog.Count, run.Now);
        }
    }

    private RunSetup SetupOf(Contender contender) => setup.WithSteadiness(contender.Steadiness) with { Policy = study.Create(contender.Policy) };

    private SearchResult FirstPlanOf(string policy)
    {
        var planner = Contender.Of(policy, study.Settings) is { Policy.OnlyRepairs: false } own ? own : Contender.Of(Policies.Default, study.Settings);
        var key = (planner.Policy.Name, planner.Steadiness);
        if (!firstPlans.TryGetValue(key, out var plan))
        {
            var planning = SetupOf(planner);
            var request = planning.FirstSearch;
            firstPlans[key] = plan = Planner.Plan(planning.Policy, request.Problem, options with { Seed = request.Seed }, cancellation);
        }

        cancellation.ThrowIfCancellationRequested();
        return plan;
    }
}
