using System.Runtime.ExceptionServices;

namespace PetNMA.Simulation.Scheduling.Memetic.Limits;

/// <summary>
/// The calling thread and some of its own, so that the pool is left to the server's requests and feed. Whoever is awake
/// takes the next task, so a busy machine slows a search but never leaves it waiting for a thread to wake.
/// </summary>
internal sealed class SearchThreads(int size) : IDisposable
{
    private readonly object gate = new();
    private Action<int, int>? task;
    private ExceptionDispatchInfo? failure;
    private int threads = 1;
    private int count;
    private int taken;
    private int done;
    private bool isDismissed;

    /// <param name="run">Takes the thread's number and the task's.</param>
    public void Run(int tasks, Action<int, int> run)
    {
        lock (gate)
        {
            (task, count, taken, done) = (run, tasks, 0, 0);
            Monitor.PulseAll(gate);
        }

        while (threads < Math.Min(size, tasks))
        {
            var thread = threads++;
            new Thread(() => Work(thread)) { IsBackground = true, Name = "Search" }.Start();
        }

        Work(0);
        failure?.Throw();
    }

    public void Dispose()
    {
        lock (gate)
        {
            isDismissed = true;
            Monitor.PulseAll(gate);
        }
    }

    private void Work(int thread)
    {
        while (Take(thread) is >= 0 and var number)
        {
            try
            {
                task!(thread, number);
            }
            catch (Exception exception)
            {
                failure = ExceptionDispatchInfo.Capture(exception);
            }

            lock (gate)
            {
                if (++done == count)
                {
                    Monitor.PulseAll(gate);
                }
            }
        }
    }

    /// <summary>The next task, or -1: for the caller when all are done, for the others when they are dismissed.</summary>
    private int Take(int thread)
    {
        lock (gate)
        {
            while (taken == count)
            {
                if (thread == 0 ? done == count : isDismissed)
                {
                    return -1;
                }

                Monitor.Wait(gate);
            }

            return taken++;
        }
    }
}
