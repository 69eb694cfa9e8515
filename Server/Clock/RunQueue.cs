using System.Threading.Channels;
using PetNMA.Shared;

namespace PetNMA.Server.Clock;

/// <summary>
/// The bounded queue into a run's loop. A request is served at once, and its answer is held back until the loop has stored
/// what it rests on, so nobody learns of an event that a crash could take back.
/// </summary>
internal sealed class RunQueue(string runId, TimeProvider wall)
{
    private const int Capacity = 4096;

    private readonly Channel<IRequest> waiting = Channel.CreateBounded<IRequest>(new BoundedChannelOptions(Capacity) { SingleReader = true });
    private readonly List<IRequest> served = [];
    private volatile bool isClosed;

    private interface IRequest
    {
        void Serve();

        /// <param name="instead">Null gives the answer that serving found.</param>
        void Answer(Exception? instead);
    }

    public bool IsClosed => isClosed;

    public bool HoldsAnswers => served.Count > 0;

    /// <param name="answer">Runs on the loop, and is given the timestamp of the request's arrival.</param>
    public Task<T> AskAsync<T>(Func<long, T> answer)
    {
        var request = new Request<T>(answer, wall.GetTimestamp());
        if (!waiting.Writer.TryWrite(request))
        {
            request.Answer(isClosed ? Gone() : new RefusalException(Refusal.Busy, "The run has too many requests waiting; try again in a moment."));
        }

        return request.Task;
    }

    /// <summary>Only those that wait now, so that a flood cannot keep the loop from its clock.</summary>
    public void ServeWaiting()
    {
        for (var count = waiting.Reader.Count; count > 0 && waiting.Reader.TryRead(out var request); count--)
        {
            served.Add(request);
            request.Serve();
        }
    }

    /// <param name="instead">What all are told in place of their answers, if those could not be stored.</param>
    public void ReleaseAnswers(Exception? instead = null)
    {
        served.ForEach(request => request.Answer(instead));
        served.Clear();
    }

    public void Close()
    {
        isClosed = true;
        waiting.Writer.Complete();
        ReleaseAnswers(new RefusalException(Refusal.Unavailable, $"Run \"{runId}\" stopped while it served this request. Look whether it took effect before you repeat it."));
        while (waiting.Reader.TryRead(out var request))
        {
            served.Add(request);
        }

        ReleaseAnswers(Gone());
    }

    private RefusalException Gone() => new(Refusal.NotFound, $"Run \"{runId}\" has stopped.");

    private sealed class Request<T>(Func<long, T> answer, long arrival) : TaskCompletionSource<T>(TaskCreationOptions.RunContinuationsAsynchronously), IRequest
    {
        private T? result;
        private RefusalException? refusal;

        // After anything but a refusal the run's state cannot be trusted, so any other exception ends the loop.
        public void Serve()
        {
            try
            {
                result = answer(arrival);
            }
            catch (RefusalException refused)
            {
                refusal = refused;
            }
        }

        public void Answer(Exception? instead)
        {
            if ((instead ?? refusal) is { } failure)
            {
                SetException(failure);
            }
            else
            {
                SetResult(result!);
            }
        }
    }
}
