using PetNMA.Shared.Dashboard;

namespace PetNMA.Server.Observability;

/// <summary>Whatever talks to another system registers one of these, and the status page lists them all.</summary>
internal interface IConnectionHealth
{
    IEnumerable<ConnectionStatus> Report();
}
