using Google.OrTools.Sat;
using PetNMA.Benchmarks.Search;
using PetNMA.Simulation.Scheduling;

namespace PetNMA.Benchmarks.Compare;

internal static class CpSat
{
    /// <summary>Every plan of one solve, checked, with the time on the solver's own clock. A case has its right-shifted plan from the start.</summary>
    public static List<(double Seconds, Outcome Outcome)> Solve(Problem problem, double seconds, int workers, int seed)
    {
        var model = new CpSatModel(problem);
        using var solver = new CpSolver { StringParameters = FormattableString.Invariant($"max_time_in_seconds:{seconds} num_workers:{workers} random_seed:{seed}") };
        using var recorder = new Recorder();
        if (solver.Solve(model.Model, recorder) is var status and (CpSolverStatus.ModelInvalid or CpSolverStatus.Infeasible))
        {
            throw new InvalidOperationException($"{problem.Shop.Name}: CP-SAT says {status}. {model.Model.Validate()}");
        }

        // A plan that comes just after the limit counts, since the solver returns it.
        var plans = recorder.Solutions.ConvertAll(solution => (Math.Min(solution.Seconds, seconds), Outcome.Of(problem, model.Read(solution.Values))));
        return problem.Current is null ? plans : [(0, Outcome.Of(problem, problem.Current)), .. plans];
    }

    /// <summary>It only copies, so that the checks cost the solver no time.</summary>
    private sealed class Recorder : CpSolverSolutionCallback
    {
        public List<(double Seconds, IList<long> Values)> Solutions { get; } = [];

        public override void OnSolutionCallback() => Solutions.Add((WallTime(), Response().Solution));
    }
}
