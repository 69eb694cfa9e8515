using System.Text.RegularExpressions;
using PetNMA.Shared.Shops;
using PetNMA.Simulation.Shops;

namespace PetNMA.Simulation.Formats.Lekin;

/// <summary>Reads LEKIN's pair of files, given either one. A status is a family, and a machine's release a stop from time 0.</summary>
internal sealed partial class LekinReader
{
    public const string DefaultStatus = "A";

    private readonly InputErrors errors = new();
    private readonly LekinBlocks blocks;
    private readonly List<string> notes = [];
    private readonly List<(MachineDocument Document, LekinBlock Block, LekinLine? Release)> machines = [];
    private readonly List<(SetupDocument Document, LekinLine Line)> setups = [];

    // By canonical id: the one machine that a workcenter is, or null for one that is a station.
    private readonly Dictionary<string, string?> workcenters = [];

    private LekinReader() => blocks = new LekinBlocks(errors);

    /// <summary>A sheet may begin with "Job" or "Shop" too, so it takes a line that only LEKIN writes.</summary>
    public static bool Recognises(InputFile file)
    {
        foreach (var line in file.Text.AsSpan().EnumerateLines())
        {
            var keyword = LekinLine.Split(line, out var value);
            if (keyword.Length + value.Length > 0 && !Is(keyword, "Comment"))
            {
                return Is(keyword, "Shop") ? LekinBlocks.IsKindOfShop(value) && OpensBlock().IsMatch(file.Text)
                    : value.IsEmpty ? (Is(keyword, "Ordinary") || Is(keyword, "Single") || Is(keyword, "Flexible")) && OpensBlock().IsMatch(file.Text)
                    : file.Extension is ".job" or ".mch" && OpensBlock().IsMatch(line);
            }
        }

        return false;

        static bool Is(ReadOnlySpan<char> word, string keyword) => word.Equals(keyword, StringComparison.OrdinalIgnoreCase);
    }

    public static ShopReading Read(ReadRequest request) => new LekinReader().Build(request);

    [GeneratedRegex(@"(^|[\r\n])[ \t]*(job|workcenter|workstation)[: ]", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex OpensBlock();

    private ShopReading Build(ReadRequest request)
    {
        Gather(request);
        var shared = blocks.Workcenters.SelectMany(center => center.Machines.Select(machine => machine.Id).Distinct()).CountBy(id => id).Any(id => id.Value > 1);
        if (shared)
        {
            notes.Add("workcenters use the same ids for their machines, so each machine is named WORKCENTER.MACHINE");
        }

        blocks.Workcenters.ForEach(center => AddWorkcenter(center, shared));
        var jobs = blocks.Jobs.ConvertAll(ReadJob);
        errors.ThrowIfAny();

        // Where all has the default status, it says nothing.
        var plain = setups.Count == 0 && machines.TrueForAll(machine => machine.Document.Family == DefaultStatus)
            && jobs.TrueForAll(job => job.Operations.All(operation => operation.Family == DefaultStatus));
        var document = new ShopDocument
        {
            Name = request.File.Stem,
            TimeUnit = request.Options.TimeUnit ?? TimeUnit.Minute.Symbol,
            Machines = machines.ConvertAll(machine => plain ? machine.Document with { Family = null } : machine.Document),
            Jobs = plain ? jobs.ConvertAll(job => job with { Operations = [.. job.Operations.Select(operation => operation with { Family = null })] }) : jobs,
            Setups = setups.Count == 0 ? null : setups.ConvertAll(setup => setup.Document),
        };
        return request.Validate(document, errors, place => Locate(place)?.Place ?? request.File.Name) with { Notes = notes };
    }

    private void Gather(ReadRequest request)
    {
        var file = request.File;
        blocks.Add(file);
        if (blocks.Jobs.Count > 0 != blocks.Workcenters.Count > 0)
        {
            var (extension, things) = blocks.Jobs.Count > 0 ? (".mch", "workcenters") : (".job", "jobs");
            if (request.Beside(extension) is { } other)
            {
                blocks.Add(other);
            }
            else
            {
                errors.Add(file.Name, $"LEKIN keeps the {things} in {file.Stem}{extension}, which must come with this file");
            }
        }

        errors.ThrowIfAny();
        if (blocks.Jobs.Count == 0 || blocks.Workcenters.Count == 0)
        {
            throw InputErrors.Only(file.Name, $"no \"{(blocks.Jobs.Count == 0 ? "Job" : "Workcenter")}\" line was found");
        }

        if (blocks.Workcenters.Sum(center => Math.Max(1, center.Machines.Count)) > ShopLimits.Machines)
        {
            throw InputErrors.TooMany(blocks.Workcenters[0].Head.File, "machines", ShopLimits.Machines);
        }

        if (blocks.Jobs.Sum(job => Math.Max(1, job.Entries.Count)) > ShopLimits.Operations)
        {
            throw InputErrors.TooMany(blocks.Jobs[0].Head.File, "operations", ShopLimits.Operations);
        }
    }

    private void AddWorkcenter(LekinBlock center, bool qualifies)
    {
        var alone = center.Machines is [] || (center.Machines is [var only] && only.Id == center.Id);
        if (!workcenters.TryAdd(UserText.Canonical(center.Id), alone ? center.Id : null))
        {
            errors.Add(center.Head.Place, $"the workcenter id {UserText.Quote(center.Id)} is repeated");
        }

        var usual = Start(center, (0, DefaultStatus));
        foreach (var machine in center.Machines is [] ? [center] : center.Machines)
        {
            var (release, status) = machine == center ? usual : Start(machine, usual);
            var document = new MachineDocument
            {
                Id = qualifies && !alone ? $"{center.Id}.{machine.Id}" : machine.Id,
                Station = alone ? null : center.Id,
                Family = status,
                Stops = release == 0 ? null : [new StopDocument(0, release)],
            };
            machines.Add((document, machine, machine.Fields.GetValueOrDefault("Release") ?? center.Fields.GetValueOrDefault("Release")));
        }

        center.Entries.ForEach(line => AddSetups(line, new SetupDocument { Machine = alone ? center.Id : null, Station = alone ? null : center.Id, Duration = 0 }));
    }

    private (double Release, string Status) Start(LekinBlock block, (double Release, string Status) usual) =>
        (Number(block, "Release") ?? usual.Release, block.Fields.TryGetValue("Status", out var line) ? line.ReadStatus(line.Value, errors) : usual.Status);

    private void AddSetups(LekinLine line, SetupDocument scope)
    {
        // Counted before the line is taken apart, which costs far more memory than the line.
        if (setups.Count + (line.Value.AsSpan().Count(';') / 2) > ShopLimits.PairEntries)
        {
            throw InputErrors.TooMany(line.Place, "setup entries", ShopLimits.PairEntries);
        }

        var tight = string.Join(';', line.Value.Split(';', StringSplitOptions.TrimEntries));
        foreach (var entry in tight.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries))
        {
            if (entry.Split(';') is not [var from, var to, var time])
            {
                errors.Add(line.Place, $"{UserText.Quote(entry)} is not a setup; write from;to;time, as in A;B;5");
                continue;
            }

            setups.Add((scope with { From = line.ReadStatus(from, errors), To = line.ReadStatus(to, errors), Duration = line.ReadNumber(time, errors) }, line));
        }
    }

    private JobDocument ReadJob(LekinBlock job) => new()
    {
        Id = job.Id,
        Release = Number(job, "Release") ?? 0,
        Due = Number(job, "Due"),
        Weight = Number(job, "Weight") ?? 1,
        Operations = job.Entries.ConvertAll(ReadOperation),
    };

    private OperationDocument ReadOperation(LekinLine line)
    {
        var parts = line.Value.Split(';', 4, StringSplitOptions.TrimEntries);
        if (parts.Length is not (2 or 3))
        {
            errors.Add(line.Place, $"{UserText.Quote(line.Value)} is not an operation; write workcenter;time or workcenter;time;status");
            return new OperationDocument();
        }

        if (!workcenters.TryGetValue(UserText.Canonical(parts[0]), out var machine))
        {
            errors.Add(line.Place, UserText.Unknown("workcenter", parts[0], workcenters.Keys));
        }

        var (time, family) = (line.ReadNumber(parts[1], errors), parts is [_, _, { Length: > 0 } status] ? line.ReadStatus(status, errors) : DefaultStatus);
        return machine is null
            ? new OperationDocument { Station = parts[0], Duration = time, Family = family }
            : new OperationDocument { Machines = new Dictionary<string, double> { [machine] = time }, Family = family };
    }

    private double? Number(LekinBlock block, string keyword) => block.Fields.TryGetValue(keyword, out var line) ? line.ReadNumber(line.Value, errors) : null;

    private LekinLine? Locate(ShopPlace place) => place switch
    {
        { Field: "setups", Item: { } item } => setups[item].Line,
        { Machine: { } machine, Field: "stops" } => machines[machine].Release,
        { Machine: { } machine } => machines[machine].Block.Head,
        { Job: { } job, Operation: { } operation } => blocks.Jobs[job].Entries[operation],
        { Job: { } job } => blocks.Jobs[job].Fields.FirstOrDefault(field => field.Key.Equals(place.Field, StringComparison.OrdinalIgnoreCase)).Value ?? blocks.Jobs[job].Head,
        _ => null,
    };
}
