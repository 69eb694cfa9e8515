using PetNMA.Shared.Shops;
using PetNMA.Simulation.Shops;
using static System.FormattableString;

namespace PetNMA.Simulation.Studies;

/// <summary>Gives a station fewer or more machines. The last ones go; new ones are copies of the last, with its times, setups and failure data.</summary>
internal static class StationSize
{
    public const int Most = 100;

    public static ShopDocument Set(ShopDocument shop, string station, int size)
    {
        var members = shop.Machines.Where(machine => Same(machine.Station, station)).ToList();
        members = members.Count > 0 ? members : [.. shop.Machines.Where(machine => machine.Station is null && Same(machine.Id, station))];
        if (members.Count == 0 || size is < 1 or > Most)
        {
            throw InputErrors.Only("machines", members.Count == 0
                ? UserText.Unknown("station", station, shop.Machines.Select(machine => machine.Station ?? machine.Id).Distinct())
                : Invariant($"{size} is not from 1 to {Most}"));
        }

        var model = members[^1] with { Station = members[^1].Station ?? members[^1].Id };
        var gone = members.Skip(size).Select(machine => UserText.Canonical(machine.Id)).ToHashSet();
        List<string> added = [.. Enumerable.Range(1, Math.Max(0, size - members.Count)).Select(number => Invariant($"{model.Station} +{number}"))];
        return shop with
        {
            Machines =
            [
                .. shop.Machines.Where(machine => Stays(machine.Id)).Select(machine => machine.Id == model.Id ? model : machine),
                .. added.Select(id => model with { Id = id }),
            ],
            Jobs = [.. shop.Jobs.Select(job => job with { Operations = [.. job.Operations.Select(operation => Resize(job, operation))] })],
            Workers = shop.Workers?.Select(worker => worker with { Machines = worker.Machines?.SelectMany(SkillHeirs).Distinct().ToList() }).ToList(),
            Setups = shop.Setups?.SelectMany(setup => setup.Machine is { } machine ? Heirs(machine).Select(id => setup with { Machine = id }) : [setup]).ToList(),
        };

        bool Stays(string machine) => !gone.Contains(UserText.Canonical(machine));

        IEnumerable<string> Heirs(string machine) => !Stays(machine) ? [] : Same(machine, model.Id) ? added.Prepend(machine) : [machine];

        IEnumerable<string> SkillHeirs(string name) => Same(model.Station, name) ? [name] : Heirs(name);

        Dictionary<string, T>? Inherited<T>(IReadOnlyDictionary<string, T>? byMachine) =>
            byMachine?.SelectMany(entry => Heirs(entry.Key), (entry, id) => (id, entry.Value)).DistinctBy(entry => entry.id).ToDictionary();

        // Work that is running on a machine that goes is set up again on another.
        OperationDocument Resize(JobDocument job, OperationDocument operation) =>
            operation.RunningOn is { } running && !Stays(running) ? Resize(job, operation with { RunningOn = null })
            : operation.Machines is not { } times ? operation
            : times.Keys.Any(Stays) ? operation with { Machines = Inherited(times), Modes = Inherited(operation.Modes) }
            : throw InputErrors.Only("machines", $"job {UserText.Quote(job.Id)} needs {UserText.Quote(times.Keys.First())}, which would go");
    }

    private static bool Same(string? one, string other) => one is not null && UserText.Canonical(one) == UserText.Canonical(other);
}
