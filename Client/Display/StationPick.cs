using PetNMA.Shared.Runs;

namespace PetNMA.Client.Display;

/// <summary>The machines that a display is about. When no name fits, that is all of them.</summary>
internal sealed record StationPick(IReadOnlyList<MachineStatus> Machines, IReadOnlyList<string> Names, IReadOnlyList<string> Mistakes)
{
    private static readonly StringComparer AnyCase = StringComparer.OrdinalIgnoreCase;

    /// <param name="asked">Lists of stations or of single machines, parted by commas.</param>
    public static StationPick Of(IReadOnlyList<MachineStatus> all, IReadOnlyList<string> asked)
    {
        if (asked.Count == 0)
        {
            return new(all, [], []);
        }

        var known = all.Select(machine => machine.Station).OfType<string>().Concat(all.Select(machine => machine.Id)).ToHashSet(AnyCase);
        string[] names = [.. asked.SelectMany(list => known.Contains(list) ? [list] : DisplayOptions.Split(list)).Distinct(AnyCase)];
        var picked = names.Where(known.Contains).ToHashSet(AnyCase);
        return new(
            picked.Count == 0 ? all : [.. all.Where(machine => picked.Contains(machine.Id) || picked.Contains(machine.Station ?? machine.Id))],
            [.. known.Where(picked.Contains)],
            [.. names.Except(picked, AnyCase).Select(name => $"No station {DisplayOptions.Quote(name)} in this shop.")]);
    }
}
