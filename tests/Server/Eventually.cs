namespace PetNMA.Server.Tests;

/// <summary>Waits for other threads, with a deadline that only a hang can miss.</summary>
internal static class Eventually
{
    public static readonly TimeSpan Deadline = TimeSpan.FromMinutes(2);

    public static async Task<T> Async<T>(Func<Task<T>> read, Func<T, bool> holds)
    {
        using var deadline = new CancellationTokenSource(Deadline);
        while (true)
        {
            var value = await read();
            if (holds(value))
            {
                return value;
            }

            Assert.False(deadline.IsCancellationRequested, $"The condition never held. Last seen: {value}");
            await Task.Delay(5, CancellationToken.None);
        }
    }

    public static Task Async(Func<bool> holds) => Async(() => Task.FromResult(holds()), held => held);
}
