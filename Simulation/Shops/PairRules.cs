namespace PetNMA.Simulation.Shops;

/// <summary>
/// Times between pairs of families or of sites, where an entry may leave out either side to mean any. One that names both
/// sides counts first, then one that names one, then one that names none.
/// </summary>
/// <param name="list">The field that holds the entries.</param>
/// <param name="nameOf">Of a side, for messages.</param>
internal sealed class PairRules(ShopCheck check, string list, Func<int, string> nameOf)
{
    private const int Any = int.MinValue;

    private readonly Dictionary<(int From, int To), (SimTime Time, int Item)> rules = [];
    private readonly HashSet<(int, int)> reported = [];

    public bool CoversAll => rules.ContainsKey((Any, Any));

    public bool TakesTime => rules.Values.Any(rule => rule.Time > SimTime.Zero);

    /// <summary>Equal for sets of the same entries.</summary>
    public string Signature => string.Join(';', rules.OrderBy(rule => rule.Key).Select(rule => FormattableString.Invariant($"{rule.Key.From},{rule.Key.To},{rule.Value.Time}")));

    public void Add(int item, int? from, int? to, SimTime time)
    {
        var pair = (from ?? Any, to ?? Any);
        if (!rules.TryAdd(pair, (time, item)) && rules[pair] is var earlier && earlier.Time != time)
        {
            check.Report(new(Field: list, Item: item), $"gives {time}, but an earlier entry gives {earlier.Time} from {Side(from)} to {Side(to)}");
        }
    }

    /// <summary>Null if no entry applies.</summary>
    public SimTime? Between(int from, int to)
    {
        if (rules.TryGetValue((from, to), out var exact))
        {
            return exact.Time;
        }

        var (leaves, arrives) = (rules.TryGetValue((from, Any), out var leaving), rules.TryGetValue((Any, to), out var arriving));
        if (leaves && arrives && leaving.Time != arriving.Time && reported.Add((from, to)))
        {
            check.Report(
                new(Field: list, Item: Math.Max(leaving.Item, arriving.Item)),
                $"from {Side(from)} takes {leaving.Time}, but to {Side(to)} takes {arriving.Time}; add an entry that names both");
        }

        return leaves ? leaving.Time : arrives ? arriving.Time : rules.TryGetValue((Any, Any), out var usual) ? usual.Time : null;
    }

    private string Side(int? side) => side is { } known ? UserText.Quote(nameOf(known)) : "any";
}
