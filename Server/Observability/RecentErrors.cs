using PetNMA.Shared.Dashboard;

namespace PetNMA.Server.Observability;

/// <summary>A connection's latest errors, newest first. One thread at a time may add, and any may read.</summary>
internal sealed class RecentErrors(int kept, TimeProvider wall)
{
    private volatile ConnectionError[] errors = [];

    public IReadOnlyList<ConnectionError> List => errors;

    /// <summary>A repeat moves to the top, so that one lasting trouble does not push the others out.</summary>
    public void Add(string message) => errors = [new(wall.GetUtcNow(), message), .. errors.Where(error => error.Message != message).Take(kept - 1)];
}
