using PetNMA.Shared;
using PetNMA.Shared.Runs;
using PetNMA.Simulation.Shops;
using static System.FormattableString;

namespace PetNMA.Simulation.Failures;

/// <summary>Failure settings that were checked against a shop, with their defaults filled in.</summary>
internal sealed class FailureModel
{
    public const double DefaultG1 = 1;
    public const double DefaultG2 = 0.05;
    public const double MaxG1 = 1000;
    public const double MaxG2 = 10;
    public const int MaxScenarioFaults = 10_000;

    private readonly Uptimes?[] uptimes;
    private readonly LogNormalTime[] repairs;

    private FailureModel(FailureSettings settings, Shop shop)
    {
        Scenario = settings.Scenario is { } number ? Scenario.All[number - 1] : null;
        Settings = settings with
        {
            Faults = Scenario is null ? null : settings.Faults ?? 1,
            G1 = settings.G1 ?? Scenario?.G1 ?? DefaultG1,
            G2 = settings.G2 ?? Scenario?.G2 ?? DefaultG2,
            FromShop = shop.Machines.Any(machine => machine.Failures?.Mtbf is not null) ? settings.FromShop ?? true : null,
        };
        var usual = new LogNormalTime(Settings.G1.Value * shop.MeanOperationTime.Units, Settings.G2.Value);
        repairs = [.. shop.Machines.Select(machine => machine.Failures is { RepairMean: { } mean } own ? LogNormalTime.WithMean(mean, own.RepairDeviation) : usual)];
        uptimes =
        [
            .. shop.Machines.Select(machine =>
                Settings.FromShop == true && machine.Failures is { Mtbf: { } mean } own ? new Uptimes(mean, own.Shape, own.CountsBusyTime)
                : settings.Mtbf is { } mtbf ? new Uptimes(mtbf)
                : null),
        ];
    }

    public FailureSettings Settings { get; }

    public Scenario? Scenario { get; }

    /// <summary>Whether machines fail by themselves.</summary>
    public bool IsOn => Scenario is not null || uptimes.Any(uptime => uptime is not null);

    public static FailureModel For(Shop shop, FailureSettings settings)
    {
        List<string> problems = [.. ProblemsOf(settings)];
        var model = problems.Count == 0 ? new FailureModel(settings, shop) : throw new RefusalException(problems);

        // The longest work first, so that the advice is enough for all.
        foreach (var job in shop.Jobs.OrderByDescending(job => job.Route.Max(Shortest)))
        {
            model.RequireHope(job, shop);
        }

        return model;
    }

    /// <summary>Null for a machine that does not wear.</summary>
    public Uptimes? UptimesOf(int machine) => uptimes[machine];

    public LogNormalTime RepairsOf(int machine) => repairs[machine];

    /// <summary>Refuses a job with an operation that failures would interrupt for ever, on every machine that can do it.</summary>
    public void RequireHope(Job job, Shop shop)
    {
        foreach (var (position, operation) in job.Route.Index().OrderByDescending(step => Shortest(step.Item)))
        {
            var atRisk = operation.Alternatives.Select(choice => choice with { Duration = AtRisk(job, operation, choice, shop) }).ToList();
            if (atRisk.TrueForAll(choice => choice.Duration > uptimes[choice.Machine]?.LongestWork))
            {
                var (machine, duration) = atRisk.MinBy(choice => choice.Duration);
                var uptime = uptimes[machine]!;
                throw new RefusalException(
                    Refusal.BadInput,
                    Invariant($"mtbf: with a failure every {uptime.Mean}, operation {job.IndexAt(position)} of job {UserText.Quote(job.Id)}, ")
                    + Invariant($"which takes {duration}, ")
                    + Invariant($"would hardly ever finish; give at least {uptime.Mean * duration.Units / uptime.LongestWork.Units:0.####}"));
            }
        }
    }

    /// <summary>The longest stretch of the work that one fault can destroy.</summary>
    private static SimTime AtRisk(Job job, Operation operation, Alternative choice, Shop shop) =>
        shop.CountsPieces(job, operation, choice.Machine) ? operation.WithPiecesDone(job.Quantity - 1).DurationOn(choice.Machine)
        : shop.Rules.Resumes ? SimTime.Zero
        : choice.Duration;

    private static SimTime Shortest(Operation operation) => operation.Alternatives.Min(choice => choice.Duration);

    private static IEnumerable<string> ProblemsOf(FailureSettings settings)
    {
        if (settings.Scenario is < 1 or > 4)
        {
            yield return Invariant($"scenario: {settings.Scenario} is not one of the paper's scenarios, 1 to 4");
        }

        if (settings is { Faults: not null, Scenario: null })
        {
            yield return "faults: a number of faults needs a scenario";
        }
        else if (settings.Faults is < 0 or > MaxScenarioFaults)
        {
            yield return Invariant($"faults: {settings.Faults} is not from 0 to {MaxScenarioFaults}");
        }

        if (settings.G1 is not (null or (> 0 and <= MaxG1)))
        {
            yield return Invariant($"g1: {settings.G1} is not above 0 and at most {MaxG1}");
        }

        if (settings.G2 is not (null or (>= 0 and <= MaxG2)))
        {
            yield return Invariant($"g2: {settings.G2} is not from 0 to {MaxG2}");
        }

        if (settings.Mtbf is not (null or (>= 0.001 and <= SimTime.MaxUnits)))
        {
            yield return Invariant($"mtbf: {settings.Mtbf} is not from 0.001 to {SimTime.MaxUnits:0}");
        }
    }
}
