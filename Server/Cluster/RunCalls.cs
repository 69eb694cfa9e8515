using Orleans.Runtime;
using PetNMA.Shared;
using Polly;
using Polly.Retry;

namespace PetNMA.Server.Cluster;

/// <summary>Calls a run's grain, and waits for it while it moves to another server.</summary>
/// <param name="stopping">A server that is leaving waits for no run.</param>
internal sealed class RunCalls(TimeProvider wall, CancellationToken stopping)
{
    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(200);
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(30);

    private readonly ResiliencePipeline<byte[]> anyFailure = Retrying(wall, outcome => outcome.Result is [] || (IsLost(outcome.Exception) && !stopping.IsCancellationRequested));
    private readonly ResiliencePipeline<byte[]> onlyMoves = Retrying(wall, outcome => outcome.Result is []);

    /// <summary>The call or its answer did not get through, so nobody knows whether the grain did it.</summary>
    public static bool IsLost(Exception? failure) => failure is OrleansException or TimeoutException or Polly.Timeout.TimeoutRejectedException;

    /// <param name="mayRepeat">Doing it twice is the same as doing it once.</param>
    public async Task<T> CallAsync<T>(Func<Task<byte[]>> call, bool mayRepeat = true)
    {
        try
        {
            return Wire.Open<T>(await (mayRepeat ? anyFailure : onlyMoves).ExecuteAsync(async timeout => await call().WaitAsync(timeout)));
        }
        catch (Exception failure) when (IsLost(failure))
        {
            throw new RefusalException(Refusal.Unavailable, mayRepeat
                ? "The server that holds this run does not answer. The run goes on elsewhere in a moment; try again then."
                : "The server that held this run did not answer, so the command may or may not have taken effect. Look at the run before you repeat it.");
        }
    }

    private static ResiliencePipeline<byte[]> Retrying(TimeProvider wall, Func<Outcome<byte[]>, bool> tryAgain) =>
        new ResiliencePipelineBuilder<byte[]> { TimeProvider = wall }
            .AddTimeout(Patience)
            .AddRetry(new RetryStrategyOptions<byte[]> { ShouldHandle = attempt => ValueTask.FromResult(tryAgain(attempt.Outcome)), MaxRetryAttempts = int.MaxValue, Delay = Pause })
            .Build();
}
