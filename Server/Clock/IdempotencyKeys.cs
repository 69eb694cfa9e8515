using PetNMA.Server.Storage;
using PetNMA.Shared;
using PetNMA.Shared.Runs;
using PetNMA.Simulation.Shops;

namespace PetNMA.Server.Clock;

/// <summary>Remembers a run's latest keyed faults, so that a client may send one again when it missed the answer.</summary>
internal sealed class IdempotencyKeys
{
    public const int Kept = 10_000;
    public const int LongestKey = 200;

    private readonly Dictionary<string, KeyedFault> answers = [];
    private readonly Queue<string> oldestFirst = [];

    /// <param name="earlier">Oldest first.</param>
    public IdempotencyKeys(IEnumerable<KeyedFault> earlier)
    {
        foreach (var answer in earlier)
        {
            Keep(answer);
        }
    }

    public Fault Once(string? key, FaultRequest request, Func<Fault> trigger)
    {
        if (key is null)
        {
            return trigger();
        }

        if (key.Length is 0 or > LongestKey)
        {
            throw InputErrors.Only("Idempotency-Key", $"must have 1 to {LongestKey} characters");
        }

        if (answers.TryGetValue(key, out var earlier))
        {
            return earlier.Request == request
                ? earlier.Fault
                : throw new RefusalException(Refusal.Conflict, $"Idempotency-Key: {UserText.Quote(key)} was used for another fault");
        }

        var answer = new KeyedFault(key, request, trigger());
        Keep(answer);
        return answer.Fault;
    }

    private void Keep(KeyedFault answer)
    {
        answers[answer.Key] = answer;
        oldestFirst.Enqueue(answer.Key);
        if (oldestFirst.Count > Kept)
        {
            answers.Remove(oldestFirst.Dequeue());
        }
    }
}
