using System.CommandLine;
using PetNMA.Shared.Plans;
using PetNMA.Simulation.Formats;
using PetNMA.Simulation.Objectives;
using PetNMA.Simulation.Scheduling;

namespace PetNMA.Server.Cli;

/// <summary>The options of every command that searches.</summary>
internal sealed class SearchFlags
{
    private readonly Option<ObjectiveKind[]?> objective = new("--objective")
    {
        Description = "What to minimise. A list such as twt,flow breaks the ties of each by the next. Default: makespan, or a case's own.",
        HelpName = string.Join('|', ObjectiveNames.All),
        Arity = ArgumentArity.ExactlyOne,
        CustomParser = result => ObjectiveNames.Parse(result.Tokens[0].Value, problem => result.AddError($"--objective: {problem}")),
    };

    private readonly Option<double?> alpha = Flags.Number("--alpha", "0..1", 0.0, 1.0, "The makespan's share of the weighted objective. Default: 0.5.");
    private readonly Option<double?> stability = Flags.Number(
        "--stability", "PRICE", 0.0, 1e9, "What one change of plan costs in the objective: a move to another machine, or starts shifted by one mean operation in all. Default: 0.");

    private readonly Option<string?> algorithm = Flags.Choice("--algorithm", Policies.Names, $"How to plan. Default: {Policies.Default}.");
    private readonly PolicyFlags policyFlags = new(Policies.Catalog);
    private readonly Option<int?> threads = Flags.Number("--threads", "N", 1, 1024, "How many threads search. Default: one for each core.");
    private readonly Option<long?> seed = Flags.Number("--seed", "N", long.MinValue, long.MaxValue, "The seed of all random choices. Default: 1.");
    private readonly Option<bool> json = new("--json") { Description = "Print one line of JSON for each input, in place of tables." };
    private readonly Option<double?> timeLimit;
    private readonly double? defaultSeconds;

    /// <param name="defaultSeconds">The time limit when neither limit is given. Null leaves it to the policy's counted effort.</param>
    public SearchFlags(Command command, double? defaultSeconds)
    {
        this.defaultSeconds = defaultSeconds;
        var otherwise = defaultSeconds is null
            ? "Default: a counted amount of work, so that one seed gives one history."
            : FormattableString.Invariant($"Default: {defaultSeconds}, or none with --iterations.");
        timeLimit = Flags.Number("--time-limit", "SECONDS", 0.001, 1_000_000.0, $"Stop each search after this time. {otherwise}");
        foreach (var option in (Option[])[objective, alpha, stability, algorithm, timeLimit, threads, seed, json, .. policyFlags.All])
        {
            command.Add(option);
        }
    }

    public string? NamedAlgorithm(ParseResult parsed) => parsed.GetValue(algorithm);

    public SearchChoices Read(ParseResult parsed) => Read(parsed, policyFlags.Read);

    /// <summary>Leaves it to the caller to check the policies' own options.</summary>
    public SearchChoices ReadForSeveral(ParseResult parsed) => Read(parsed, (_, _) => policyFlags.Given(parsed));

    private SearchChoices Read(ParseResult parsed, Func<ParseResult, string, (PolicyOptions, int?)> readPolicyFlags)
    {
        var policy = parsed.GetValue(algorithm) ?? Policies.Default;
        var (policyOptions, iterations) = readPolicyFlags(parsed, policy);
        var options = new SearchOptions { Clock = TimeProvider.System, Iterations = iterations };
        var seconds = parsed.GetValue(timeLimit) ?? (options.Iterations is null ? defaultSeconds : null);
        return new SearchChoices(
            parsed.GetValue(objective) is [_, ..] kinds ? kinds : null,
            parsed.GetValue(alpha),
            policy,
            policyOptions,
            options with
            {
                TimeLimit = seconds is null ? null : TimeSpan.FromSeconds(seconds.Value),
                Threads = parsed.GetValue(threads) ?? options.Threads,
                Seed = parsed.GetValue(seed) ?? options.Seed,
            },
            parsed.GetValue(json))
        {
            Stability = parsed.GetValue(stability) ?? 0,
        };
    }
}

/// <summary>What the search options of a command line ask for.</summary>
internal sealed record SearchChoices(ObjectiveKind[]? Kinds, double? Alpha, string Algorithm, PolicyOptions PolicyOptions, SearchOptions Options, bool Json)
{
    public double Stability { get; init; }

    /// <param name="own">The input's own objective, over which the command line's wins.</param>
    public Objective ObjectiveFor(ObjectiveKind[]? own = null)
    {
        var kinds = Kinds ?? own ?? [ObjectiveKind.Makespan];
        var objective = new Objective(kinds[0]) { TieBreakers = [.. kinds[1..]] };
        return objective with { Alpha = Alpha ?? objective.Alpha, Stability = Stability };
    }

    public void WarnOfIdleAlpha(Terminal terminal, IEnumerable<Objective> objectives)
    {
        if (Alpha is not null && objectives.All(objective => objective.Kind != ObjectiveKind.Weighted && !objective.TieBreakers.Contains(ObjectiveKind.Weighted)))
        {
            terminal.Say("warning: --alpha has no effect without --objective weighted");
        }
    }
}
