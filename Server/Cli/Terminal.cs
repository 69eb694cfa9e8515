using System.Runtime.InteropServices;
using PetNMA.Simulation.Shops;

namespace PetNMA.Server.Cli;

/// <summary>Where a command writes: results to <see cref="Output"/>, and all else to <see cref="Error"/>.</summary>
internal sealed record Terminal(TextWriter Output, TextWriter Error)
{
    public bool ShowsProgress { get; init; }

    /// <summary>Standard output, if it leads to a file or a pipe.</summary>
    public Stream? Bytes { get; init; }

    private bool HearsSignals { get; init; }

    public static Terminal OfProcess() => new(Console.Out, Console.Error)
    {
        ShowsProgress = !Console.IsErrorRedirected && Environment.GetEnvironmentVariable("TERM") != "dumb",
        Bytes = Console.IsOutputRedirected ? Console.OpenStandardOutput() : null,
        HearsSignals = true,
    };

    public void Say(string message) => Error.WriteLine($"petnma: {UserText.Printable(message)}");

    /// <summary>Runs work that the first Ctrl+C asks to wind up. A second one ends the process.</summary>
    public int Interruptibly(Func<CancellationToken, int> work, CancellationToken cancellation)
    {
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        using var signal = !HearsSignals ? null : PosixSignalRegistration.Create(PosixSignal.SIGINT, context =>
        {
            context.Cancel = !stop.IsCancellationRequested;
            stop.Cancel();
        });
        return work(stop.Token);
    }
}
