using PetNMA.Simulation.Shops;
using static System.FormattableString;

namespace PetNMA.Simulation.Formats.Benchmarks;

/// <summary>Reads Taillard's job shops: a header, a matrix of times and a matrix of machines, each with a row for every job.</summary>
internal static class TaillardText
{
    public const string Format = "taillard";

    private const string Times = "Times";
    private const string Machines = "Machines";

    // His flow shops and open shops have this label, and matrices that mean something else.
    private const string OtherShops = "processing times";

    public static bool Recognises(InputFile file)
    {
        var afterNumbers = false;
        foreach (var whole in file.Text.AsSpan().EnumerateLines())
        {
            var line = TextLine.Content(whole);
            if (afterNumbers && (TextLine.IsLabel(line, Times) || TextLine.IsLabel(line, OtherShops)))
            {
                return true;
            }

            afterNumbers = line.IsEmpty ? afterNumbers : char.IsAsciiDigit(line[0]);
        }

        return false;
    }

    public static ShopReading Read(ReadRequest request)
    {
        var (file, all) = (request.File, TextLine.ReadAll(request.File));
        if (all.FindIndex(line => TextLine.IsLabel(line.Text, OtherShops)) is >= 0 and var other)
        {
            throw InputErrors.Only($"{file.Name}, line {all[other].Number}", "this is the layout of Taillard's flow shops and open shops; only his job shops, with \"Times\" and \"Machines\", are read");
        }

        var instance = Instance.Pick(Split(all), request);
        var machinesAt = instance.Lines.FindIndex(line => TextLine.IsLabel(line.Text, Machines));
        var lines = NumberLine.ReadAll(file, [.. instance.Lines.Where((line, position) => position != machinesAt && !TextLine.IsLabel(line.Text, Times))]);
        var timeRows = machinesAt < 0 ? lines.Count / 2 : lines.Skip(1).Count(line => line.Number < instance.Lines[machinesAt].Number);
        return Read(request, instance.Name!, lines[0], lines[1..(1 + timeRows)], lines[(1 + timeRows)..]);
    }

    /// <summary>Many copies leave out the labels: twice as many rows as jobs, of which the later half are orders of all machines.</summary>
    public static bool IsUnlabelled(List<NumberLine> body, int jobs, int machines) =>
        body.Count == 2 * jobs && body.TrueForAll(line => line.Numbers.Length == machines)
        && body[jobs..].TrueForAll(line => line.Numbers.Order().SequenceEqual(Enumerable.Range(line.Numbers.Contains(0) ? 0 : 1, machines).Select(number => (double)number)));

    public static ShopReading Read(ReadRequest request, string name, NumberLine header, List<NumberLine> times, List<NumberLine> orders)
    {
        var (jobs, machines) = NumberedShop.Size(header, 6, "at most two seeds and two bounds");
        if ((long)jobs * machines > ShopLimits.Operations)
        {
            throw InputErrors.TooMany(header.Place, "operations", ShopLimits.Operations);
        }

        var errors = new InputErrors();
        foreach (var (label, rows) in new[] { (Times, times), (Machines, orders) })
        {
            if (rows.Count != jobs)
            {
                errors.Add(header.Place, $"the header announces {jobs} jobs, but \"{label}\" has {rows.Count} rows");
            }

            foreach (var row in rows.Where(row => row.Numbers.Length != machines))
            {
                errors.Add(row.Place, $"this row of \"{label}\" has {row.Numbers.Length} numbers, but the header announces {machines} machines");
            }
        }

        foreach (var row in orders)
        {
            if (Array.FindIndex(row.Numbers, machine => !double.IsInteger(machine) || machine < 0 || machine > machines) is >= 0 and var stray)
            {
                errors.Add(row.Place, Invariant($"operation {stray + 1} names the unknown machine {row.Numbers[stray]}; the header announces {machines} machines"));
            }
            else if (row.Numbers.Distinct().Count() < row.Numbers.Length)
            {
                errors.Add(row.Place, "a machine is named twice, but in this layout a job visits each one once");
            }
        }

        errors.ThrowIfAny();
        List<List<(int, double)[]>> routes = [.. orders.Zip(times, (order, time) => order.Numbers.Zip(time.Numbers, (machine, length) => new[] { ((int)machine, length) }).ToList())];
        return new NumberedShop(header, routes, orders, times).Validate(request, name, usualFirstMachine: 1) with { Format = Format };
    }

    /// <summary>An instance begins with the header before each "Times". The captions above a header are passed over.</summary>
    private static List<Instance> Split(List<TextLine> lines)
    {
        List<Instance> instances = [new(null, [])];
        foreach (var (position, line) in lines.Index())
        {
            var current = instances[^1].Lines;
            if (current.Count > 0 && line.BeginsWithNumber && position + 1 < lines.Count && TextLine.IsLabel(lines[position + 1].Text, Times))
            {
                while (current is [.., { BeginsWithNumber: false }])
                {
                    current.RemoveAt(current.Count - 1);
                }

                instances.Add(new Instance(null, [line]));
            }
            else if (current.Count > 0 || line.BeginsWithNumber)
            {
                current.Add(line);
            }
        }

        // A title may begin with a digit, as in "15 x 15", but an instance is more than one line.
        return instances is [{ Lines: [var title] }, _, ..] && title.Text.Any(char.IsLetter) ? instances[1..] : instances;
    }
}
