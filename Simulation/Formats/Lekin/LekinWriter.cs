using System.Text;
using PetNMA.Shared.Shops;
using PetNMA.Simulation.Calendars;
using PetNMA.Simulation.Shops;
using static System.FormattableString;

namespace PetNMA.Simulation.Formats.Lekin;

/// <summary>Writes LEKIN's .job and .mch files.</summary>
internal static class LekinWriter
{
    /// <returns>The notes for both files.</returns>
    public static IReadOnlyList<string> WriteJobs(ShopDocument document, Stream stream)
    {
        var shop = ShopValidator.Validate(document);
        var lekin = new LekinShop(shop);
        var centerOf = lekin.Workcenters.ToDictionary(center => center.Machines[0], center => center.Id);
        using var text = Open(stream);
        text.WriteLine("Shop: Job");
        foreach (var job in shop.Jobs)
        {
            text.WriteLine($"Job: {job.Id}");
            text.WriteLine($"  Release: {job.Release}");
            if (job.Due is { } due)
            {
                text.WriteLine($"  Due: {due}");
            }

            text.WriteLine(Invariant($"  Weight: {job.Weight}"));
            foreach (var operation in job.Route)
            {
                text.WriteLine($"  Oper: {centerOf[operation.Alternatives[0].Machine]};{operation.Alternatives[0].Duration};{lekin.StatusOf(operation.Family)}");
            }
        }

        return Notes(document, shop, lekin);
    }

    public static IReadOnlyList<string> WriteMachines(ShopDocument document, Stream stream)
    {
        var shop = ShopValidator.Validate(document);
        var lekin = new LekinShop(shop);
        var flexible = lekin.Workcenters.Exists(center => center.Machines is not [var only] || shop.Machines[only].Id != center.Id);
        using var text = Open(stream);
        text.WriteLine(flexible ? "Flexible:" : "Ordinary:");
        foreach (var center in lekin.Workcenters)
        {
            text.WriteLine($"Workcenter: {center.Id}");
            if (lekin.Setups(center.Machines[0]) is { Length: > 0 } setups)
            {
                text.WriteLine($"  Setup: {setups}");
            }

            foreach (var machine in center.Machines.Select(position => shop.Machines[position]))
            {
                if (flexible)
                {
                    text.WriteLine($"  Machine: {machine.Id}");
                }

                var indent = flexible ? "    " : "  ";
                text.WriteLine($"{indent}Release: {ReleaseOf(machine)}");
                text.WriteLine($"{indent}Status: {lekin.StatusOf(machine.Family)}");
            }
        }

        return [];
    }

    private static StreamWriter Open(Stream stream) => new(stream, new UTF8Encoding(false), leaveOpen: true) { NewLine = "\r\n" };

    private static SimTime ReleaseOf(Machine machine) => new Calendar(null, machine.Calendar.Stops).NextOpen(SimTime.Zero);

    private static List<string> Notes(ShopDocument document, Shop shop, LekinShop lekin)
    {
        var keepsStops = shop.Machines.All(machine => ReleaseOf(machine) is var release && machine.Calendar.Stops.All(stop => stop.End <= release));
        var keepsStations = lekin.Workcenters.TrueForAll(center => center.Machines.All(machine => (shop.Machines[machine].Station ?? center.Id) == center.Id));
        var notes = Losses.Of(
            document,
            "LEKIN",
            ShopParts.Ids | ShopParts.Releases | ShopParts.DueDates | ShopParts.Weights | ShopParts.Setups
                | (keepsStops ? ShopParts.Stops : 0) | (keepsStations ? ShopParts.Stations : 0) | (lekin.Letters.Count > 0 ? ShopParts.Families : 0));
        var renamed = lekin.Letters.Select(letter => (Letter: letter.Value, Name: letter.Key == Shop.NoFamily ? null : shop.Rules.Families[letter.Key])).Where(family => family.Letter != family.Name).ToList();
        if (renamed.Count > 0)
        {
            notes.Add($"families became letters: {string.Join(", ", renamed.Select(family => $"{family.Letter} is {(family.Name is null ? "none yet" : UserText.Quote(family.Name))}"))}");
        }

        if (shop.Jobs.Any(job => job.Due is null))
        {
            notes.Add("jobs that are never late have no \"Due\" line; LEKIN itself gives every job a due date");
        }

        return notes;
    }
}
