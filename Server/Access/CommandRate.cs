using PetNMA.Shared;

namespace PetNMA.Server.Access;

/// <summary>A token bucket for each operator, shared by pages, the API and the hub. The framework's limiter would tick while the server is idle.</summary>
internal sealed class CommandRate(AccessSettings settings, TimeProvider wall)
{
    private const int BurstSeconds = 10;

    private readonly Lock gate = new();
    private readonly Dictionary<string, (double Spent, long At)> buckets = [];
    private readonly int perSecond = settings.CommandsPerSecond;

    public void Count(string name)
    {
        lock (gate)
        {
            var now = wall.GetTimestamp();
            var spent = 1 + (buckets.TryGetValue(name, out var bucket) ? Math.Max(0, bucket.Spent - (perSecond * wall.GetElapsedTime(bucket.At, now).TotalSeconds)) : 0);
            buckets[name] = spent <= perSecond * BurstSeconds
                ? (spent, now)
                : throw new RefusalException(Refusal.Busy, $"This key has sent more than {perSecond} commands a second, which is the limit; try again in a moment.");
        }
    }
}
