using System.Net;
using System.Net.Sockets;

namespace PetNMA.Tests;

/// <summary>The programs and ports that tests on real processes need.</summary>
internal static class ThisComputer
{
    // Below the ports that systems hand out themselves, so that none is taken while its server restarts.
    private const int FirstPort = 20_000;
    private const int Ports = 12_000;

    // Test projects run side by side, each from a place of its own.
    private static int lastTried = Environment.ProcessId % 60 * 200;

    /// <summary>Null if it is neither in one of these folders nor on the PATH.</summary>
    public static string? Find(string program, params IEnumerable<string> folders) => folders
        .Concat((Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator, StringSplitOptions.RemoveEmptyEntries))
        .Select(folder => Path.Combine(folder, OperatingSystem.IsWindows() ? $"{program}.exe" : program))
        .FirstOrDefault(File.Exists);

    /// <summary>Null in CI, where a missing program must fail its tests.</summary>
    public static string? ReasonToSkip(string? found, string name) => found is null && Environment.GetEnvironmentVariable("CI") != "true" ? $"{name} is not installed." : null;

    public static string Require(string? found, string name) => found ?? throw new FileNotFoundException($"{name} is not installed, and CI must not skip these tests.");

    public static int FreePort() => Enumerable.Range(0, Ports).Select(_ => FirstPort + (Interlocked.Increment(ref lastTried) % Ports)).First(IsFree);

    private static bool IsFree(int port)
    {
        try
        {
            using var probe = new TcpListener(IPAddress.Loopback, port);
            probe.Start();
            return true;
        }
        catch (SocketException)
        {
            return false;
        }
    }
}
