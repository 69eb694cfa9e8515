using Orleans.Runtime;

namespace PetNMA.Server.Cluster;

/// <summary>Ends a server that the cluster has given up, with one line in place of Orleans's crash dump.</summary>
internal sealed class EvictionHandler : IFatalErrorHandler
{
    public const int ExitCode = 3;

    public bool IsUnexpected(Exception exception) => true;

    public void OnFatalException(object? sender = null, string? context = null, Exception? exception = null)
    {
        Console.Error.WriteLine($"This server is no longer part of the cluster, and stops. Start it again to rejoin. {context} {exception?.Message}");
        Environment.Exit(ExitCode);
    }
}
