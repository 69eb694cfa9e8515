using System.Text;
using System.Text.Json;
using System.Text.Json.Serialization;
using PetNMA.Shared;
using PetNMA.Shared.Plans;
using PetNMA.Shared.Runs;
using PetNMA.Simulation.Formats;
using PetNMA.Simulation.Formats.Json;
using PetNMA.Simulation.Nets;
using PetNMA.Simulation.Objectives;
using PetNMA.Simulation.Runs;
using PetNMA.Simulation.Scheduling;
using PetNMA.Simulation.Shops;
using static System.FormattableString;

namespace PetNMA.Simulation.Engine;

/// <summary>Plans a shop, repairs a plan, or plays a whole run. It keeps no state between calls, so threads may share it.</summary>
/// <remarks>Bad input throws a <see cref="RefusalException"/> that names each place and cause.</remarks>
/// <param name="clock">Measures the time limit and <see cref="Plan.ElapsedMs"/>; usually <c>TimeProvider.System</c>.</param>
public sealed class Scheduler(TimeProvider clock)
{
    // A time that is not a number is then refused by the plan's reader, with its place.
    private static readonly JsonSerializerOptions AnyNumber = new(WireJson.Options) { NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals };

    private readonly TimeProvider clock = clock ?? throw new ArgumentNullException(nameof(clock));

    /// <summary>The objective, the algorithm and the seed.</summary>
    public RunSettings Settings { get; init; } = new();

    /// <summary>Stops each search after this time. Without one, the seed alone decides the result.</summary>
    public TimeSpan? TimeLimit { get; init; }

    /// <summary>Stops each search after this many generations. With neither limit, it does a counted amount of work.</summary>
    public int? Iterations { get; init; }

    /// <summary>How many threads search; one for each core by default.</summary>
    public int Threads { get; init; } = Environment.ProcessorCount;

    /// <summary>Plans the whole shop from time 0. Cancelling returns the best plan so far.</summary>
    public Plan Solve(JobShop shop, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(shop);
        return Search(objective => Problem.FromStart(new PetriNet(shop.Shop, withFailures: false), objective), cancellation);
    }

    /// <summary>Repairs a plan after a breakdown: finished work stays, and so does work under way on other machines. Cancelling returns the best plan so far.</summary>
    public Plan Reschedule(JobShop shop, Plan plan, Breakdown breakdown, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(shop);
        ArgumentNullException.ThrowIfNull(plan);
        ArgumentNullException.ThrowIfNull(breakdown);

        // With an operation on each line, an error's line is that operation's place in the list.
        var lines = string.Join(",\n", plan.Operations.Select(operation => JsonSerializer.Serialize(operation, AnyNumber)));
        using var input = new JsonInput(Encoding.UTF8.GetBytes($$"""{"operations": [{{lines}}]}"""), nameof(plan));
        var failure = breakdown.In(shop.Shop, nameof(breakdown), input.Errors);
        var upset = new ReschedulingCase(shop.Shop, new PlanJson(shop.Shop).Read(input.Root), Objective: null, failure.Machine, failure.At, failure.Repair);
        return Search(upset.ToProblem, cancellation);
    }

    /// <summary>Plays a whole run in virtual time, with a search at each fault, and returns it as it ended.</summary>
    /// <param name="shop">The shop to run.</param>
    /// <param name="failures">How machines fail by themselves. By default, only by the shop's own failure data.</param>
    /// <param name="breakdowns">Faults at given times, beside those that are drawn.</param>
    /// <param name="cancellation">Skips the remaining searches, so that the run ends by right shifts.</param>
    public RunSnapshot Simulate(JobShop shop, FailureSettings? failures = null, IEnumerable<Breakdown>? breakdowns = null, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(shop);
        var (options, errors, began) = (CheckedOptions(), new InputErrors(), clock.GetTimestamp());
        var script = (breakdowns ?? []).Select((breakdown, position) => breakdown.In(shop.Shop, Invariant($"breakdowns[{position}]"), errors)).ToList();
        errors.ThrowIfAny();
        var run = VirtualRun.Play(new RunSetup(shop.Shop, Settings, failures ?? new()) { Script = script }, options, cancellation: cancellation);
        return VirtualRun.History(shop.Shop.Name, run, clock.GetElapsedTime(began));
    }

    private Plan Search(Func<Objective, Problem> buildProblem, CancellationToken cancellation)
    {
        var (options, (policy, objective)) = (CheckedOptions(), RunSetup.Chosen(Settings));
        return TimedSearch.Run(policy, () => buildProblem(objective), options, cancellation).Plan;
    }

    private SearchOptions CheckedOptions()
    {
        (bool IsBad, string Problem)[] checks =
        [
            (TimeLimit is { TotalSeconds: < 0.001 or > 1_000_000 }, Invariant($"{nameof(TimeLimit)}: {TimeLimit?.TotalSeconds} s is not from 0.001 to 1000000")),
            (Iterations < 0, Invariant($"{nameof(Iterations)}: {Iterations} is negative")),
            (Threads is < 1 or > 1024, Invariant($"{nameof(Threads)}: {Threads} is not from 1 to 1024")),
            (Settings.Arrivals is not null, "arrivals: an endless run needs the server"),
            (Settings.Shadow, "shadow: a run that follows the floor's reports needs the server"),
        ];
        return checks.Where(check => check.IsBad).Select(check => check.Problem).ToList() is [_, ..] problems
            ? throw new RefusalException(problems)
            : new SearchOptions { Clock = clock, TimeLimit = TimeLimit, Iterations = Iterations, Threads = Threads, Seed = Settings.Seed };
    }
}
