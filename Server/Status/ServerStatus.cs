using PetNMA.Server.Access;
using PetNMA.Server.Observability;
using PetNMA.Shared.Dashboard;

namespace PetNMA.Server.Status;

/// <summary>For operators only, since it names other systems of the plant.</summary>
internal sealed class ServerStatus(IEnumerable<IConnectionHealth> connections, CircuitAccess access) : IServerStatus
{
    public static IReadOnlyList<ConnectionStatus> Of(IEnumerable<IConnectionHealth> connections) => [.. connections.SelectMany(connection => connection.Report())];

    public async Task<IReadOnlyList<ConnectionStatus>> ListConnectionsAsync()
    {
        await access.RequireOperatorAsync();
        return Of(connections);
    }
}
