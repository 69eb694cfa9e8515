using PetNMA.Shared;
using PetNMA.Shared.Dashboard;

namespace PetNMA.Client.Tests.Fakes;

internal sealed class FakeStatus : IServerStatus
{
    /// <summary>Null refuses, as to a viewer.</summary>
    public ConnectionStatus[]? Connections { get; set; } = [new("Store", "petnma.db", true), new("MQTT", "mqtt://broker:1883", true) { Facts = [new("Signals", "12")] }];

    public Task<IReadOnlyList<ConnectionStatus>> ListConnectionsAsync() =>
        Task.FromResult<IReadOnlyList<ConnectionStatus>>(Connections ?? throw new RefusalException(Refusal.NotSignedIn, "Sign in."));
}
