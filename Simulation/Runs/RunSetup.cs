using PetNMA.Shared;
using PetNMA.Shared.Runs;
using PetNMA.Simulation.Failures;
using PetNMA.Simulation.Nets;
using PetNMA.Simulation.Scheduling;
using PetNMA.Simulation.Shops;
using static System.FormattableString;

namespace PetNMA.Simulation.Runs;

/// <summary>All that decides a run, checked. The same setup and first plan give the same run again.</summary>
internal sealed record RunSetup
{
    public RunSetup(Shop shop, RunSettings settings, FailureSettings failures)
    {
        Settings = settings.Alpha is >= 0 and <= 1
            ? settings
            : throw new RefusalException(Refusal.BadInput, Invariant($"alpha: {settings.Alpha} is not from 0 to 1"));
        Policy = Policies.Named(settings.Algorithm, new PolicyOptions(settings.Active, settings.Parameters));
        Objective = new Objective(settings.Objective, settings.Alpha);
        Failures = FailureModel.For(shop, failures);
        Net = new PetriNet(shop);
    }

    public PetriNet Net { get; }

    public Shop Shop => Net.Shop;

    public RunSettings Settings { get; private init; }

    public Objective Objective { get; }

    public IPolicy Policy { get; init; }

    public FailureModel Failures { get; init; }

    /// <summary>Failures at given instants, beside those that the model draws.</summary>
    public IReadOnlyList<Failure> Script { get; init; } = [];

    public ClockSettings Clock { get; init; } = new(ClockMode.Virtual);

    /// <summary>How many of the latest faults the run lists.</summary>
    public int FaultsKept { get; init; } = 500;

    /// <summary>The first schedule is the same call as every later one, at time zero.</summary>
    public SearchRequest FirstSearch => new(0, Problem.FromStart(Net, Objective), Settings.Seed);

    /// <summary>For starting a run again, with what its operator has changed since.</summary>
    public RunSetup Again(long seed, ClockSettings clock, FailureModel failures) =>
        this with { Settings = Settings with { Seed = seed }, Clock = clock, Failures = failures };
}
