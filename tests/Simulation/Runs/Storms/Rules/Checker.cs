namespace PetNMA.Simulation.Tests.Runs.Storms.Rules;

/// <summary>
/// Judges a history. Nothing in this folder uses the engine: it reads the records that cross the wire, and works in
/// decimals, which hold their three places exactly.
/// </summary>
internal static class Checker
{
    public static IReadOnlyDictionary<string, Func<History, IEnumerable<string>>> Rules { get; } = new OrderedDictionary<string, Func<History, IEnumerable<string>>>
    {
        [nameof(JournalRule)] = JournalRule.Violations,
        [nameof(TokenRule)] = TokenRule.Violations,
        [nameof(OverlapRule)] = OverlapRule.Violations,
        [nameof(DowntimeRule)] = DowntimeRule.Violations,
        [nameof(RouteRule)] = RouteRule.Violations,
        [nameof(StatusRule)] = StatusRule.Violations,
        [nameof(FaultListRule)] = FaultListRule.Violations,
        [nameof(ValidPlanRule)] = ValidPlanRule.Violations,
        [nameof(FollowedPlanRule)] = FollowedPlanRule.Violations,
        [nameof(PromptnessRule)] = PromptnessRule.Violations,
        [nameof(PastRule)] = PastRule.Violations,
        [nameof(FinishRule)] = FinishRule.Violations,
        [nameof(BreakRule)] = BreakRule.Violations,
        [nameof(SetupRule)] = SetupRule.Violations,
        [nameof(TripRule)] = TripRule.Violations,
        [nameof(PiecesRule)] = PiecesRule.Violations,
        [nameof(EstimateRule)] = EstimateRule.Violations,
        [nameof(PinRule)] = PinRule.Violations,
        [nameof(OrdersRule)] = OrdersRule.Violations,
        [nameof(RefusalRule)] = RefusalRule.Violations,
    };

    public static IEnumerable<string> Violations(History history) =>
        Rules.SelectMany(rule => rule.Value(history).Select(violation => $"{rule.Key}: {violation}"));
}
