using PetNMA.Shared;
using PetNMA.Shared.Runs;
using PetNMA.Shared.Shops;
using PetNMA.Shared.Studies;
using PetNMA.Simulation.Failures;
using PetNMA.Simulation.Runs;
using PetNMA.Simulation.Scheduling;
using PetNMA.Simulation.Shops;
using static System.FormattableString;

namespace PetNMA.Simulation.Studies;

/// <summary>All that decides a study. It travels as JSON.</summary>
internal sealed record StudyDescription(ShopDocument Shop, StudySettings Settings);

/// <param name="Point">The place of the sweep's value, from 0; without a sweep, 0.</param>
/// <param name="Number">From 1.</param>
internal readonly record struct ReplicationKey(int Point, int Number);

/// <summary>The conditions at one value of the sweep. A replication puts in its seed and its policies.</summary>
internal sealed record StudyPoint(RunSetup Run, int? Iterations);

/// <summary>A description, checked. Any number of threads may share it.</summary>
internal sealed class StudySetup
{
    public const int MostPolicies = 12;
    public const int MostReplications = 10_000;
    public const int MostRuns = 200_000;

    public StudySetup(StudyDescription description)
    {
        Description = description;
        Check(Settings);
        Points = Settings.Sweep is { } sweep ? [.. sweep.Values.Select(value => PointAt(sweep, value))] : [PointOf(description)];
    }

    public StudyDescription Description { get; }

    public StudySettings Settings => Description.Settings;

    public IReadOnlyList<StudyPoint> Points { get; }

    public Shop Shop => Points[0].Run.Shop;

    /// <summary>All points in turn, so that a study which is cut short has about as many replications at each.</summary>
    public IEnumerable<ReplicationKey> Keys =>
        from number in Enumerable.Range(1, Settings.Replications)
        from point in Enumerable.Range(0, Points.Count)
        select new ReplicationKey(point, number);

    public int Planned => Settings.Replications * Points.Count;

    public static long RunsOf(StudySettings settings) => (long)settings.Policies.Count * settings.Replications * (settings.Sweep?.Values.Count ?? 1);

    /// <summary>The same at every point of a sweep, and short enough for a spreadsheet to keep.</summary>
    public long SeedOf(int replication) => (long)(RandomStream.For(Settings.Seed, "replication", replication).NextBits() >> 24);

    public double? ValueAt(int point) => Settings.Sweep?.Values[point];

    public IPolicy Create(PolicyDefinition policy) => policy.Create(OptionsFor(policy, Settings));

    private static PolicyOptions OptionsFor(PolicyDefinition policy, StudySettings settings) =>
        new(settings.Active && policy.TakesActive, settings.Parameters.Where(parameter => policy.Parameter(parameter.Key) is not null).ToDictionary());

    private static void Check(StudySettings settings)
    {
        var errors = new InputErrors();
        if (settings.Replications is < 1 or > MostReplications)
        {
            errors.Add("replications", Invariant($"{settings.Replications} is not from 1 to {MostReplications:N0}"));
        }

        if (settings.Policies.Count is < 1 or > MostPolicies)
        {
            errors.Add("policies", Invariant($"name from 1 to {MostPolicies}, not {settings.Policies.Count}"));
        }

        foreach (var name in settings.Policies.Except(Contender.Names))
        {
            errors.Add("policies", UserText.Unknown("policy", name, Contender.Names));
        }

        if (settings.Iterations < 0)
        {
            errors.Add("iterations", Invariant($"{settings.Iterations} is negative"));
        }

        Sweeps.Check(settings, errors);
        errors.ThrowIfAny();
        if (RunsOf(settings) > MostRuns)
        {
            throw InputErrors.TooMany("policies x replications x sweep values", "runs", MostRuns);
        }

        CheckOptions(settings, [.. settings.Policies.Select(name => Contender.Of(name, settings).Policy).Distinct()], errors);
        errors.ThrowIfAny();
    }

    private static void CheckOptions(StudySettings settings, List<PolicyDefinition> chosen, InputErrors errors)
    {
        foreach (var policy in chosen)
        {
            Policies.Catalog.Check(policy, OptionsFor(policy, settings), errors, "active", name => name);
        }

        foreach (var name in settings.Parameters.Keys)
        {
            RequireTaker(name, policy => policy.Parameter(name) is not null);
        }

        if (settings.Active)
        {
            RequireTaker("active", policy => policy.TakesActive);
        }

        if (settings.Steadiness != Steadiness.Balanced)
        {
            RequireTaker("steadiness", policy => policy.Name == Policies.Default);
        }

        void RequireTaker(string option, Func<PolicyDefinition, bool> takes)
        {
            if (!chosen.Any(takes))
            {
                errors.Add(UserText.Excerpt(option), $"applies to none of these policies; it belongs to {Policies.Catalog.NamesOf(takes)}");
            }
        }
    }

    private StudyPoint PointOf(StudyDescription description)
    {
        var settings = description.Settings;
        var shop = ShopValidator.Validate(description.Shop with { Variation = settings.Variation ?? description.Shop.Variation });
        var chosen = new RunSettings
        {
            Objective = settings.Objective,
            TieBreakers = settings.TieBreakers,
            Alpha = settings.Alpha,
            Stability = settings.Stability,
            Arrivals = settings.Arrivals is { } arrivals ? StudyOrders.Checked(arrivals, ShopValidator.Validate(Description.Shop)) : null,
        };
        foreach (var policy in settings.Policies)
        {
            RunSetup.Chosen(chosen with { Steadiness = Contender.Of(policy, settings).Steadiness });
        }

        var run = new RunSetup(shop, chosen, settings.Failures)
        {
            LastOrder = settings.Arrivals?.Orders,
            Script = [.. settings.Faults.Select(fault => new Failure(MachineOf(fault), SimTime.FromUnits(fault.At), SimTime.FromUnits(fault.Repair ?? 0)))],
            FaultsKept = 1,
        };
        FaultLimit.Require(shop, run.Failures);
        return new StudyPoint(run, settings.Iterations);

        int MachineOf(Fault fault) =>
            shop.FindMachine(fault.Machine) ?? throw InputErrors.Only("fault", UserText.Unknown("machine", fault.Machine, shop.Machines.Select(machine => machine.Id)));
    }

    private StudyPoint PointAt(Sweep sweep, double value)
    {
        try
        {
            return PointOf(Sweeps.Apply(Description, sweep, value));
        }
        catch (RefusalException refusal)
        {
            throw new RefusalException([.. refusal.Problems.Select(problem => Invariant($"sweep, at {value}: {problem}"))]);
        }
    }
}
