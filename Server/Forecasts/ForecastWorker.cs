using PetNMA.Server.Clock;
using PetNMA.Server.Searches;
using PetNMA.Shared;
using PetNMA.Shared.Forecasts;
using PetNMA.Simulation.Forecasts;
using PetNMA.Simulation.Runs;

namespace PetNMA.Server.Forecasts;

/// <summary>A forecast of one state of a run, or why that state has none.</summary>
/// <param name="At">The wall clock's timestamp when it was done.</param>
internal sealed record Made(long Sequence, double Time, long At, TimeSpan Took, Forecast? Forecast, RefusalException? Refusal);

/// <summary>Makes the server's forecasts a slice at a time: on one core at most, in turns, and only while no search runs.</summary>
internal sealed class ForecastWorker(GuardedSearch searches, TimeProvider wall) : IDisposable
{
    public static readonly TimeSpan Patience = TimeSpan.FromSeconds(15);

    private readonly SemaphoreSlim core = new(1);

    public async Task<Made> MakeAsync(IRun run, CancellationToken cancellation)
    {
        using var impatience = new CancellationTokenSource(Patience, wall);
        using var either = CancellationTokenSource.CreateLinkedTokenSource(cancellation, impatience.Token);
        try
        {
            // The run's own search is about to change its plan.
            await searches.UnderWay.Idle.WaitAsync(either.Token);
            return await WorkAsync(await run.ForkAsync(), either.Token);
        }
        catch (OperationCanceledException) when (!cancellation.IsCancellationRequested)
        {
            throw new RefusalException(Refusal.Busy, "The server is too busy for a forecast, since searches come first. Try again in a moment.");
        }
    }

    public void Dispose() => core.Dispose();

    private async Task<Made> WorkAsync(Run copy, CancellationToken cancellation)
    {
        var (took, forecast, refusal) = (TimeSpan.Zero, (Forecast?)null, (RefusalException?)null);
        using var slices = new Forecaster(copy).InSlices().GetEnumerator();
        while (forecast is null && refusal is null)
        {
            // Whatever else waits for the thread pool, such as the feed, goes first.
            await Task.Yield();
            await core.WaitAsync(cancellation);
            try
            {
                await searches.UnderWay.Idle.WaitAsync(cancellation);
                var began = wall.GetTimestamp();
                try
                {
                    forecast = slices.MoveNext() ? slices.Current : null;
                }
                catch (RefusalException none)
                {
                    refusal = none;
                }

                took += wall.GetElapsedTime(began);
            }
            finally
            {
                core.Release();
            }
        }

        return new Made(copy.Sequence, copy.Now.Units, wall.GetTimestamp(), took, forecast, refusal);
    }
}
