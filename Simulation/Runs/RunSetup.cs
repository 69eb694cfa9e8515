using PetNMA.Shared;
using PetNMA.Shared.Runs;
using PetNMA.Simulation.Failures;
using PetNMA.Simulation.Nets;
using PetNMA.Simulation.Objectives;
using PetNMA.Simulation.Scheduling;
using PetNMA.Simulation.Shops;
using static System.FormattableString;

namespace PetNMA.Simulation.Runs;

/// <summary>All that decides a run, checked. The same setup and first plan give the same run again.</summary>
internal sealed record RunSetup
{
    private const int LongestTitle = 80;

    public RunSetup(Shop shop, RunSettings settings, FailureSettings failures)
    {
        Settings = settings;
        (Policy, Objective) = Chosen(settings);
        Failures = FailureModel.For(shop, settings.Shadow ? failures with { FromShop = failures.FromShop ?? false } : failures);
        if (settings.Shadow && Failures.IsOn)
        {
            throw InputErrors.Only("failures", "a shadow run draws none, since its machines report their own");
        }

        Net = new PetriNet(shop);
    }

    public PetriNet Net { get; private init; }

    public Shop Shop => Net.Shop;

    public RunSettings Settings { get; private init; }

    public Objective Objective { get; }

    public IPolicy Policy { get; init; }

    public FailureModel Failures { get; init; }

    /// <summary>Failures at given instants, beside those that the model draws.</summary>
    public IReadOnlyList<Failure> Script { get; init; } = [];

    /// <summary>A scenario's faults fall between time 0 and this. Null is the first plan's end.</summary>
    public SimTime? ScenarioEnd { get; init; }

    /// <summary>Arrivals stop after so many, and the run ends with every job in its plan. The planner is not told. Null is never.</summary>
    public int? LastOrder { get; init; }

    /// <summary>Null draws them from the seed.</summary>
    public WorkTimes? WorkTimes { get; init; }

    /// <summary>A shadow run, or a simulated copy of one.</summary>
    public bool FollowsRealFloor { get => field || Settings.Shadow; private init; }

    public ClockSettings Clock { get; init; } = new(ClockMode.Virtual);

    public const RulesEdition LatestEdition = RulesEdition.Second;

    /// <summary>The rules that it begins under.</summary>
    public RulesEdition Edition { get; init; } = LatestEdition;

    /// <summary>How many of the latest faults the run lists.</summary>
    public int FaultsKept { get; init; } = 500;

    /// <summary>The first schedule is the same call as every later one, at time zero.</summary>
    public SearchRequest FirstSearch => new(0, Problem.FromStart(Net, Objective) with { Uncertainty = Outlook.AtStart(this) }, Settings.Seed);

    /// <summary>Checks the settings, and gives what they choose.</summary>
    public static (IPolicy Policy, Objective Objective) Chosen(RunSettings settings) => ProblemsOf(settings).ToList() is [_, ..] problems
        ? throw new RefusalException(problems)
        : (Policies.Named(settings.Algorithm, new PolicyOptions(settings.Active, settings.Parameters)),
            new Objective(settings.Objective, settings.Alpha, settings.Stability) { TieBreakers = [.. settings.TieBreakers ?? []] });

    /// <summary>For starting a run again, with what its operator has changed since.</summary>
    public RunSetup Again(long seed, ClockSettings clock, FailureModel failures) =>
        this with { Settings = Settings with { Seed = seed }, Clock = clock, Failures = failures };

    /// <summary>For playing out the jobs that a run has now, with no more arriving.</summary>
    public RunSetup ForJobsOf(PetriNet net) => this with { Net = net, Settings = Settings with { Arrivals = null } };

    public RunSetup WithSteadiness(Steadiness steadiness) => this with { Settings = Settings with { Steadiness = steadiness } };

    public RunSetup Simulated() => this with { Settings = Settings with { Shadow = false }, FollowsRealFloor = FollowsRealFloor };

    private static IEnumerable<string> ProblemsOf(RunSettings settings)
    {
        if (settings.Title is { } title && (string.IsNullOrWhiteSpace(title) || title.Length > LongestTitle || title.Any(char.IsControl)))
        {
            yield return Invariant($"title: needs 1 to {LongestTitle} characters, on one line");
        }

        if (settings is { Shadow: true, Arrivals: not null })
        {
            yield return "arrivals: a shadow run draws no orders; add the real ones as they come";
        }

        if (settings.TieBreakers is { } later && later.Append(settings.Objective).Where(Enum.IsDefined).Distinct().Count() <= later.Count)
        {
            yield return "objective: a list names each known objective at most once";
        }

        if (settings.Alpha is not (>= 0 and <= 1))
        {
            yield return Invariant($"alpha: {settings.Alpha} is not from 0 to 1");
        }

        if (settings.Stability is not (>= 0 and <= SimTime.MaxUnits))
        {
            yield return Invariant($"stability: {settings.Stability} is not from 0 to {SimTime.MaxUnits:0}");
        }

        if (settings is { Stability: > 0, Steadiness: not Steadiness.Balanced })
        {
            yield return "steadiness: a stability number takes its place; give one of the two";
        }

        if (settings.KeepNext is not (>= 0 and <= SimTime.MaxUnits))
        {
            yield return Invariant($"keepNext: {settings.KeepNext} is not from 0 to {SimTime.MaxUnits:0}");
        }

        if (settings.Arrivals is { Every: not (>= 0.001 and <= SimTime.MaxUnits) })
        {
            yield return Invariant($"arrivals.every: {settings.Arrivals.Every} is not from 0.001 to {SimTime.MaxUnits:0}");
        }

        if (settings.Arrivals is { Backlog: < 1 or > OrderStream.MostBacklog })
        {
            yield return Invariant($"arrivals.backlog: {settings.Arrivals.Backlog} is not from 1 to {OrderStream.MostBacklog}");
        }
    }
}
