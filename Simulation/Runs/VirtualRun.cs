using PetNMA.Shared;
using PetNMA.Shared.Runs;
using PetNMA.Simulation.Scheduling;

namespace PetNMA.Simulation.Runs;

/// <summary>Plays a whole run in virtual time on the calling thread, doing each search as the run asks for it.</summary>
internal static class VirtualRun
{
    public const int MaxFaults = 100_000;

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
        var run = new Run(setup with { Clock = new(ClockMode.Virtual), FaultsKept = int.MaxValue }, Search(setup.FirstSearch).Schedule, journal);
        afterSearch?.Invoke(run);
        while (!run.IsFinished)
        {
            if (run.FaultLog.Count > MaxFaults)
            {
                throw new RefusalException(Refusal.BadInput, $"The run met more than {MaxFaults} faults by time {run.Now}; make failures rarer.");
            }

            if (run.WantedSearch is { } id)
            {
                run.ConcludeSearch(run.Now, id, cancellation.IsCancellationRequested ? null : Search(run.PrepareSearch()));
                afterSearch?.Invoke(run);
            }
            else
            {
                run.Step();
            }
        }

        return run;

        SearchResult Search(SearchRequest request) =>
            Planner.Plan(setup.Policy, request.Problem, options with { Seed = request.Seed }, cancellation);
    }
}
