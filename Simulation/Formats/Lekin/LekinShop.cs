using PetNMA.Simulation.Shops;

namespace PetNMA.Simulation.Formats.Lekin;

internal sealed record Workcenter(string Id, int[] Machines);

/// <summary>A shop as LEKIN sees it: workcenters of like machines, and a letter for each family. It refuses one that does not fit.</summary>
internal sealed class LekinShop
{
    private const string Refused = "LEKIN cannot hold this shop";

    private readonly Shop shop;
    private readonly InputErrors errors = new();
    private readonly int[]?[] groupOf;

    public LekinShop(Shop shop)
    {
        this.shop = shop;
        groupOf = new int[]?[shop.Machines.Length];
        foreach (var job in shop.Jobs)
        {
            CheckRoute(job);
        }

        errors.ThrowIfAny();
        Workcenters = Group();
        Letters = ChooseLetters();
        foreach (var center in Workcenters.Where(center => center.Machines.Select(Setups).Distinct().Skip(1).Any()))
        {
            errors.Add(Refused, $"the machines of {UserText.Quote(center.Id)} have different setup times");
        }

        var ids = shop.Jobs.Select(job => job.Id).Concat(shop.Machines.Select(machine => machine.Id)).Concat(Workcenters.Select(center => center.Id));
        foreach (var id in ids.Distinct().Where(id => id.Contains(';') || id != id.Trim()))
        {
            errors.Add(Refused, $"the id {UserText.Quote(id)} {(id.Contains(';') ? "holds a semicolon" : "begins or ends with a space")}");
        }

        errors.ThrowIfAny();
    }

    public List<Workcenter> Workcenters { get; }

    /// <summary>By family, and for no family where a machine's setups count from that. Empty if the shop's families are dropped.</summary>
    public Dictionary<int, string> Letters { get; }

    public string StatusOf(int family) => Letters.GetValueOrDefault(family, LekinReader.DefaultStatus);

    /// <summary>The value of the machine's <c>Setup</c> line.</summary>
    public string Setups(int machine) => shop.Machines[machine].Setups is not { } times ? "" : string.Join(
        ' ',
        from before in Letters
        from after in Letters
        where after.Key != Shop.NoFamily && times.Between(before.Key, after.Key) > SimTime.Zero
        select $"{before.Value};{after.Value};{times.Between(before.Key, after.Key)}");

    private void CheckRoute(Job job)
    {
        var visited = new HashSet<int>();
        foreach (var (index, operation) in job.Route.Index())
        {
            int[] machines = [.. operation.Alternatives.Select(choice => choice.Machine)];
            var other = Array.FindIndex(machines, machine => groupOf[machine] is { } group && !group.AsSpan().SequenceEqual(machines));
            var cause = operation.Alternatives.Any(choice => choice.Duration != operation.Alternatives[0].Duration) ? "has times that differ by machine"
                : other >= 0 ? $"shares {Name(machines[other])} with an operation that has other machines to choose from, but a machine belongs to one workcenter"
                : !visited.Add(machines[0]) ? $"is a second visit to the workcenter of {Name(machines[0])}"
                : null;
            if (cause is not null)
            {
                errors.Add(Refused, $"job {UserText.Quote(job.Id)}, operation {index + 1} {cause}");
            }
            else
            {
                Array.ForEach(machines, machine => groupOf[machine] = machines);
            }
        }
    }

    /// <summary>Machines that operations choose between form a workcenter. It takes the name of a station that it equals.</summary>
    private List<Workcenter> Group()
    {
        var stations = Enumerable.Range(0, shop.Machines.Length).ToLookup(machine => shop.Machines[machine].Station);
        var (centers, names) = (new List<Workcenter>(), new HashSet<string>());
        foreach (var (position, machine) in shop.Machines.Index())
        {
            int[] station = machine.Station is null ? [] : [.. stations[machine.Station]];
            var group = groupOf[position] ?? (station.Length > 0 && Array.TrueForAll(station, member => groupOf[member] is null) ? station : [position]);
            if (group[0] == position)
            {
                var name = group.AsSpan().SequenceEqual(station) ? machine.Station! : group.Length == 1 ? machine.Id : $"Workcenter {centers.Count + 1}";
                var unique = name;
                for (var copy = 2; !names.Add(UserText.Canonical(unique)); copy++)
                {
                    unique = $"{name} {copy}";
                }

                centers.Add(new Workcenter(unique, group));
            }
        }

        return centers;
    }

    private Dictionary<int, string> ChooseLetters()
    {
        var names = shop.Rules.Families;
        var letters = names.Index().Where(family => family.Item is [>= 'A' and <= 'Z']).ToDictionary(family => family.Index, family => family.Item);
        var spare = new Queue<string>(Enumerable.Range('A', 26).Select(letter => ((char)letter).ToString()).Except(letters.Values));
        var others = Enumerable.Range(0, names.Length).Except(letters.Keys).ToList();
        if (shop.Machines.Any(machine => machine is { Setups: not null, Family: Shop.NoFamily }))
        {
            others.Add(Shop.NoFamily);
        }

        if (others.Count <= spare.Count)
        {
            others.ForEach(family => letters[family] = spare.Dequeue());
            return letters;
        }

        return shop.Machines.Any(machine => machine.Setups is not null)
            ? throw InputErrors.Only(Refused, $"its setups need {letters.Count + others.Count} statuses, and a status is one of 26 letters")
            : [];
    }

    private string Name(int machine) => UserText.Quote(shop.Machines[machine].Id);
}
