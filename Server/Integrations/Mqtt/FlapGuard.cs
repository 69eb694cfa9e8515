using PetNMA.Shared.Runs;
using PetNMA.Simulation.Shops;

namespace PetNMA.Server.Integrations.Mqtt;

/// <summary>
/// Leaves a machine that keeps failing as it is, which is down, until its signal has been steady for a while. Then its last
/// message counts. So flapping costs a few faults, however long it lasts. For one thread only.
/// </summary>
internal sealed class FlapGuard(TimeSpan steady, TimeProvider wall)
{
    public const int FaultsThatMeanFlapping = 5;

    private static readonly TimeSpan Memory = TimeSpan.FromMinutes(1);

    private readonly Dictionary<(string Run, string Machine), Queue<long>> faults = [];
    private readonly Dictionary<(string Run, string Machine), Flapping> flapping = [];

    /// <summary>Null while nothing flaps.</summary>
    public TimeSpan? UntilDue => flapping.Values.Min(machine => (TimeSpan?)(steady - wall.GetElapsedTime(machine.SteadySince)));

    public void NoteFault(Delivery delivery)
    {
        foreach (var (machine, _) in faults.Where(entry => wall.GetElapsedTime(entry.Value.Last()) > Memory))
        {
            faults.Remove(machine);
        }

        var (key, now) = (KeyOf(delivery), wall.GetTimestamp());
        var recent = faults[key] = faults.GetValueOrDefault(key) ?? [];
        recent.Enqueue(now);
        if (recent.Count == FaultsThatMeanFlapping && wall.GetElapsedTime(recent.Dequeue()) <= Memory)
        {
            flapping[key] = new Flapping(ReportedState.Down, now, Held: null);
        }
    }

    /// <param name="outdated">The message that no longer matters, now that this one has come.</param>
    public bool TryHold(Delivery delivery, out Delivery? outdated)
    {
        outdated = null;
        if (!flapping.TryGetValue(KeyOf(delivery), out var machine))
        {
            return false;
        }

        // A retained copy counts for less than the message itself, so it does not take its place.
        var isSame = delivery.Command.Message.State == machine.State;
        (outdated, var held) = isSame && delivery.Command.IsOld ? (delivery, machine.Held) : (machine.Held, delivery);
        flapping[KeyOf(delivery)] = new Flapping(delivery.Command.Message.State, isSame ? machine.SteadySince : wall.GetTimestamp(), held);
        return true;
    }

    /// <summary>What is held of this delivery's machine, whether or not it is due.</summary>
    public Delivery? Release(Delivery delivery) => Release(KeyOf(delivery));

    public List<Delivery> ReleaseDue() =>
        [.. flapping.Where(entry => wall.GetElapsedTime(entry.Value.SteadySince) >= steady).ToList().Select(entry => Release(entry.Key)).OfType<Delivery>()];

    private static (string, string) KeyOf(Delivery delivery) => (delivery.Run, UserText.Canonical(delivery.Command.Message.Machine));

    private Delivery? Release((string, string) key) => flapping.Remove(key, out var machine) ? machine.Held : null;

    private sealed record Flapping(ReportedState State, long SteadySince, Delivery? Held);
}
