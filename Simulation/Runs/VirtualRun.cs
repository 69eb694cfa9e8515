using PetNMA.Shared;
using PetNMA.Shared.Runs;
using PetNMA.Simulation.Failures;
using PetNMA.Simulation.Scheduling;
using PetNMA.Simulation.Shops;

namespace PetNMA.Simulation.Runs;

/// <summary>Plays a whole run in virtual time on the calling thread, doing each search as the run asks for it.</summary>
internal static class VirtualRun
{
    public const int MaxFaults = FaultLimit.Most;

    /// <summary>Returns the finished run, with every fault listed.</summary>
    /// <param name="options">For each search. The run gives each its own seed.</param>
    /// <param name="afterSearch">Called with the run as it stands, to show progress.</param>
    /// <param name="cancellation">Cuts the search short and skips later ones, so that the run ends by right shifts.</param>
    public static Run Play(
        RunSetup setup,
        SearchOptions options,
        Action<Run>? afterSearch = null,
        Action<RunEvent>? journal = null,
        CancellationToken cancellation = default)
    {
        FaultLimit.Require(setup.Shop, setup.Failures);
        var firstPlan = Search(setup, setup.FirstSearch, options, cancellation).Schedule;
        var run = new Run(setup with { Clock = new(ClockMode.Virtual), FaultsKept = int.MaxValue }, firstPlan, journal);
        afterSearch?.Invoke(run);
        Finish(run, options, afterSearch, cancellation);
        return run;
    }

    /// <summary>Plays the rest of a run whose clock is virtual, and gives the wall time of its searches.</summary>
    public static TimeSpan Finish(Run run, SearchOptions options, Action<Run>? afterSearch = null, CancellationToken cancellation = default)
    {
        var searching = TimeSpan.Zero;
        while (!run.IsFinished)
        {
            if (run.FaultLog.Count > MaxFaults)
            {
                throw new RefusalException(Refusal.BadInput, $"The run met more than {MaxFaults} faults by time {run.Shop.InstantText(run.Now)}; make failures rarer.");
            }

            if (run.WantedSearch is { } id)
            {
                var result = cancellation.IsCancellationRequested ? null : Search(run.Setup, run.PrepareSearch(), options, cancellation);
                searching += result?.Elapsed ?? TimeSpan.Zero;
                run.ConcludeSearch(run.Now, id, result);
                afterSearch?.Invoke(run);
            }
            else
            {
                run.Step();
            }
        }

        return searching;
    }

    /// <summary>A finished run, with the wall time that playing it took. Its plan stands alone, so it lists the setups too.</summary>
    public static RunSnapshot History(string id, Run run, TimeSpan elapsed)
    {
        var history = new RunProjection(id, run).Take([], TimeSpan.Zero);
        var operations = history.Plan.Operations.Zip(
            run.Plan.Slots, (step, slot) => slot.SetupLead > SimTime.Zero ? step with { SetupStart = slot.SetupStart.Units } : step);
        return history with { Plan = history.Plan with { ElapsedMs = PlanDocuments.Milliseconds(elapsed), Operations = [.. operations] } };
    }

    private static SearchResult Search(RunSetup setup, SearchRequest request, SearchOptions options, CancellationToken cancellation) =>
        Planner.Plan(setup.Policy, request.Problem, options with { Seed = request.Seed }, cancellation);
}
