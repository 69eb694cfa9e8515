using PetNMA.Shared.Shops;
using PetNMA.Simulation.Shops;
using static System.FormattableString;

namespace PetNMA.Simulation.Formats.Benchmarks;

/// <summary>A shop whose file only numbers its jobs and machines.</summary>
/// <param name="Routes">By job and operation: the machines as the file numbers them, and their times.</param>
/// <param name="MachineLines">By job: the line that names its machines.</param>
/// <param name="TimeLines">By job: the line that gives its times.</param>
internal sealed record NumberedShop(NumberLine Header, List<List<(int Machine, double Time)[]>> Routes, List<NumberLine> MachineLines, List<NumberLine> TimeLines)
{
    /// <summary>A row for each machine and operation, with a time to each operation; or none.</summary>
    public List<NumberLine> SetupLines { get; init; } = [];

    public static string MachineId(int position) => Invariant($"M{position + 1}");

    /// <summary>The first two numbers of a header.</summary>
    public static (int Jobs, int Machines) Size(NumberLine header, int mostNumbers, string expected)
    {
        if (header.Numbers is not [var jobs, var machines, ..] || header.Numbers.Length > mostNumbers || !header.Numbers[..2].All(count => double.IsInteger(count) && count >= 1))
        {
            throw InputErrors.Only(header.Place, $"the header must hold the number of jobs, the number of machines, and {expected}");
        }

        return jobs > ShopLimits.Operations ? throw InputErrors.TooMany(header.Place, "jobs", ShopLimits.Operations)
            : machines > ShopLimits.Machines ? throw InputErrors.TooMany(header.Place, "machines", ShopLimits.Machines)
            : ((int)jobs, (int)machines);
    }

    public ShopReading Validate(ReadRequest request, string name, int usualFirstMachine)
    {
        var (machines, notes) = ((int)Header.Numbers[1], new List<string>());
        var first = FirstMachine(machines) ?? Assume(usualFirstMachine, machines, notes);
        var ids = Enumerable.Range(0, machines).Select(MachineId).ToList();
        var setups = SetupMatrices.Read(SetupLines, [.. Routes.SelectMany(route => route)], first);
        var operation = 0;
        var document = new ShopDocument
        {
            Name = name,
            TimeUnit = request.Options.TimeUnit ?? TimeUnit.Minute.Symbol,
            Machines = ids.ConvertAll(id => new MachineDocument { Id = id }),
            Jobs =
            [
                .. Routes.Select((route, job) => new JobDocument
                {
                    Id = Invariant($"J{job + 1}"),
                    Operations = route.ConvertAll(choices => new OperationDocument
                    {
                        Machines = choices.ToDictionary(choice => ids[choice.Machine - first], choice => choice.Time),
                        Family = setups.Count > 0 ? SetupMatrices.FamilyOf(operation++) : null,
                    }),
                }),
            ],
            Setups = setups.Count > 0 ? setups.ConvertAll(setup => setup.Entry) : null,
        };
        if (setups.Count > 0)
        {
            notes.Add("setup times were read: each operation is a family of its own, and a machine's first operation needs no setup");
        }

        return request.Validate(document, new InputErrors(), Locate) with { Notes = notes };

        string Locate(ShopPlace place) => place switch
        {
            { Field: "setups", Item: { } item } => setups[item].Line.Place,
            { Job: { } job, Operation: { } index } => $"{TimeLines[job].Place}, operation {index + 1}",
            { Job: { } job } => TimeLines[job].Place,
            _ => Header.Place,
        };
    }

    private static int Assume(int first, int machines, List<string> notes)
    {
        notes.Add($"neither machine 0 nor machine {machines} is used, so machines are taken to count from {first}");
        return first;
    }

    /// <summary>The header does not tell whether machines count from 0 or 1, but a use of either end of the range does.</summary>
    private int? FirstMachine(int machines)
    {
        int FirstJobOn(int machine) => Routes.FindIndex(route => route.Exists(choices => Array.Exists(choices, choice => choice.Machine == machine)));

        return (FirstJobOn(0), FirstJobOn(machines)) switch
        {
            (-1, -1) => null,
            (-1, _) => 1,
            (_, -1) => 0,
            var (low, high) => throw InputErrors.Only(
                MachineLines[high].Place,
                $"machine {machines} is used here and machine 0 on line {MachineLines[low].Number}, but the header announces only {machines} machines"),
        };
    }
}
