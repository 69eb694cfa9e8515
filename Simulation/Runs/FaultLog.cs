using System.Collections.Immutable;
using PetNMA.Shared.Plans;
using PetNMA.Shared.Runs;
using PetNMA.Simulation.Runs.Saving;

namespace PetNMA.Simulation.Runs;

/// <summary>A run's latest faults, and the work that they destroyed.</summary>
internal sealed class FaultLog(int capacity)
{
    private readonly HashSet<string> withUnknownEnd = [];

    private ImmutableList<OpenFault> open = [];

    public int Count { get; private set; }

    public ImmutableList<Fault> Faults { get; private set; } = [];

    public ImmutableList<LostAttempt> Interrupted { get; private set; } = [];

    public bool HasUnknownEnd(string machine) => withUnknownEnd.Contains(machine);

    /// <summary>Whether its machine has not come back since.</summary>
    public bool IsOpen(Fault fault) => open.Exists(entry => entry.Fault.Id == fault.Id);

    public SavedFaults Save() => new(Count, Faults, Interrupted, open, [.. withUnknownEnd]);

    public void Restore(SavedFaults saved)
    {
        (Count, Faults, Interrupted, open) = (saved.Count, saved.Faults, saved.Interrupted, saved.Open);
        withUnknownEnd.UnionWith(saved.WithUnknownEnd);
    }

    public Fault Add(string machine, SimTime now, SimTime? repair, bool isKnown, List<LostAttempt> lost)
    {
        var fault = new Fault(++Count, machine, now.Units, isKnown ? repair?.Units : null);
        (Faults, open) = (Faults.Add(fault), open.Add(new OpenFault(fault, repair ?? SimTime.Never)));
        if (!isKnown)
        {
            withUnknownEnd.Add(machine);
        }

        foreach (var attempt in lost)
        {
            Interrupted = Interrupted.Add(attempt with { Fault = fault.Id });
        }

        if (Faults.Count > capacity)
        {
            Interrupted = Interrupted.RemoveRange(0, Interrupted.TakeWhile(attempt => attempt.Fault == Faults[0].Id).Count());
            open = open[0].Fault.Id == Faults[0].Id ? open.RemoveAt(0) : open;
            Faults = Faults.RemoveAt(0);
        }

        return fault;
    }

    /// <summary>The machine's latest fault now lasts until this instant, and no earlier one lasts longer.</summary>
    /// <param name="backAt">Null if only a report can end it.</param>
    public void Correct(string machine, SimTime? backAt)
    {
        var latest = open.FindLast(entry => entry.Fault.Machine == machine);
        foreach (var entry in open.FindAll(entry => entry.Fault.Machine == machine && (backAt is not null || entry == latest)))
        {
            var (fault, repair) = entry;
            var length = backAt is { } end ? SimTime.Min(end - SimTime.FromUnits(fault.At), entry == latest ? SimTime.Never : repair) : (SimTime?)null;
            var corrected = fault with { Repair = length?.Units };
            (Faults, open) = (Faults.SetItem(fault.Id - Faults[0].Id, corrected), open.Replace(entry, new OpenFault(corrected, length ?? SimTime.Never)));
        }

        _ = backAt is null ? withUnknownEnd.Add(machine) : withUnknownEnd.Remove(machine);
    }

    /// <summary>The machine is back: each of its faults now shows its length, cut short if it would have lasted longer.</summary>
    public void Close(string machine, SimTime now)
    {
        foreach (var (fault, repair) in open)
        {
            var (position, lasted) = (fault.Id - Faults[0].Id, SimTime.Min(repair, now - SimTime.FromUnits(fault.At)).Units);
            if (fault.Machine == machine && fault.Repair != lasted)
            {
                Faults = Faults.SetItem(position, fault with { Repair = lasted });
            }
        }

        open = open.RemoveAll(entry => entry.Fault.Machine == machine);
        withUnknownEnd.Remove(machine);
    }
}
