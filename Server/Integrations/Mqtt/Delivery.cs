using PetNMA.Server.Clock;
using PetNMA.Shared.Runs;

namespace PetNMA.Server.Integrations.Mqtt;

/// <summary>A message that was understood, on its way to a run.</summary>
/// <param name="Run">Its id, or from the settings also its name.</param>
internal sealed record Delivery(string Topic, string Run, ClockCommand.ReceiveReport Command)
{
    public bool IsSignal => Command.Message.State is ReportedState.Down or ReportedState.Up;

    public bool MayNameRun { get; init; }

    /// <summary>Completes when the broker may forget the message: it is stored, refused or outdated.</summary>
    public TaskCompletionSource Settled { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);
}
