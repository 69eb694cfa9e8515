namespace PetNMA.Shared.Dashboard;

/// <summary>How the server's connections to other systems are doing. It refuses all but operators.</summary>
internal interface IServerStatus
{
    Task<IReadOnlyList<ConnectionStatus>> ListConnectionsAsync();
}
