using PetNMA.Simulation.Nets;

namespace PetNMA.Simulation.Runs;

/// <summary>
/// Where a job's token is, told without the numbers of one net, so that it can be put into another. Each time is null
/// unless the token is there. A job at work has none of them: it shares its token with the machine, which carries it.
/// </summary>
/// <param name="Begun">How many of its operations are done, running or waiting to resume.</param>
/// <param name="At">The machine where it is, or is on its way to.</param>
internal readonly record struct JobToken(int Begun, int At, SimTime? Waiting, SimTime? Interrupted, SimTime? Arriving)
{
    public static JobToken Read(Marking marking, int job, int firstOpen)
    {
        var (net, shop) = (marking.Net, marking.Net.Shop);
        var begun = firstOpen - shop.FirstOperationOf(job);
        return new JobToken(
            begun,
            marking.JobAt(job),
            In(WaitingPlace(net, job, firstOpen)),
            begun > 0 ? In(net.PlaceBefore(firstOpen - 1)) : null,
            shop.Rules.Transport is not null && firstOpen <= shop.LastOperationOf(job) ? In(net.PlaceOf(net.Depart(firstOpen))) : null);

        SimTime? In(int place) => marking.Tokens(place) > 0 ? marking.ReadyAt(place) : null;
    }

    /// <summary>Gives the job's first open operation.</summary>
    public int PutInto(Marking marking, int job, SimTime now)
    {
        var net = marking.Net;
        var firstOpen = net.Shop.FirstOperationOf(job) + Begun;
        marking.PutJobAt(job, At);
        if (Interrupted is { } since)
        {
            marking.Put(net.PlaceBefore(firstOpen - 1), since);
        }
        else if (Arriving is { } arrival && firstOpen <= net.Shop.LastOperationOf(job))
        {
            marking.Put(net.PlaceOf(net.Depart(firstOpen)), arrival);
        }
        else if ((Waiting ?? Arriving) is not null)
        {
            // A job that is cancelled on its way has nowhere to arrive.
            marking.Put(WaitingPlace(net, job, firstOpen), Waiting ?? now);
        }

        return firstOpen;
    }

    private static int WaitingPlace(PetriNet net, int job, int firstOpen) =>
        firstOpen > net.Shop.FirstOperationOf(job) ? net.PlaceAfter(firstOpen - 1) : net.PlaceBefore(firstOpen);
}
