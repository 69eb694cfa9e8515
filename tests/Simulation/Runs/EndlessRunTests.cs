using PetNMA.Shared.Runs;
using PetNMA.Shared.Shops;
using PetNMA.Simulation.Runs;
using PetNMA.Simulation.Scheduling;
using PetNMA.Simulation.Shops;
using PetNMA.Simulation.Tests.Failures;
using static PetNMA.Simulation.Tests.Sketch;

namespace PetNMA.Simulation.Tests.Runs;

public class EndlessRunTests
{
    // An order brings M1 (4 + 2) / 2 = 3 units of work on average, and M2 2.
    private static readonly ShopDocument TwoTypes = Document("M1:4 M2:3", "M1:2 M2:1");

    [Fact]
    public void Orders_come_as_a_Poisson_stream_of_the_shops_jobs_with_their_time_to_the_due_date()
    {
        List<RunEvent> events = [];
        var shop = TwoTypes with { Jobs = [TwoTypes.Jobs[0] with { Release = 5, Due = 25 }, TwoTypes.Jobs[1]] };

        var run = Turns(Start(shop, new ArrivalSettings(Every: 12), journal: events.Add)).First(run => run.Orders!.Arrived == 1000);

        JobDocument[] orders = [.. events.Select(happening => happening.Order).OfType<JobDocument>()];
        Sample.HasMoments([.. orders.Zip(orders.Skip(1), (first, next) => next.Release - first.Release)], mean: 12, variance: 144, kurtosis: 9);
        Sample.HasShare(orders, order => order.Id.StartsWith("J1 #", StringComparison.Ordinal), 0.5);
        Assert.All(orders.Where(order => order.Id[1] == '1'), order => Assert.Equal(At(order.Release + 20), At(order.Due!.Value)));
        Assert.Equal((3.0 / 12, false, 0), (run.Orders!.Load, run.Orders.Overloaded, run.Orders.TurnedAway));
    }

    [Fact]
    public void An_overloaded_run_says_so_from_the_start_and_keeps_to_its_backlog()
    {
        var run = Start(TwoTypes, new ArrivalSettings(Every: 1, Backlog: 6));
        Assert.Equal((3, true), (run.Orders!.Load, run.Orders.Overloaded));

        var mostJobs = Turns(run).TakeWhile(_ => run.Now < At(1500)).Max(_ => run.Shop.Jobs.Length);

        // M1 has time for about one order in three.
        Assert.Equal(6, mostJobs);
        Assert.InRange((double)run.Orders.Arrived / (run.Orders.Arrived + run.Orders.TurnedAway), 0.28, 0.39);
        Assert.Equal(TwoTypes.Jobs.Count + run.Orders.Arrived, run.Orders.Finished + run.Shop.Jobs.Length);
    }

    [Fact]
    public void The_net_the_plan_and_the_logs_stay_flat_over_thousands_of_orders()
    {
        var shop = TwoTypes with
        {
            TimeUnit = "h",
            Start = "2026-01-05T06:00",
            Shifts = [new(["mon", "tue", "wed", "thu", "fri", "sat"], "06:00", "22:00")],
            Jobs = [.. TwoTypes.Jobs.Select(job => job with { Family = job.Id })],
            Setups = [new() { Duration = 0.5 }],
            Transport = [new() { Duration = 0.25 }],
            Interrupted = "resume",
        };
        var run = Start(shop, new ArrivalSettings(Every: 12, Backlog: 5), new FailureSettings { Mtbf = 100, HideRepairs = true });
        var projection = new RunProjection("run", run);

        for (var orders = 50; orders <= 3000; orders += 50)
        {
            _ = Turns(run).First(_ => run.Orders!.Arrived >= orders);
            run.Apply(run.Now, new Intervention.AddStop(null, null, 1));
            var snapshot = projection.Take([], TimeSpan.Zero);

            // A job has 3 places to wait in, 2 to be worked on in and 2 for trips. A machine has 5.
            Assert.InRange(run.Floor.Net.Places.Length, 1, (5 * 7) + (2 * 5));
            Assert.InRange(snapshot.Plan.Operations.Count, 1, 5 * 2);
            Assert.InRange(run.Shop.Machines[0].Calendar.Stops.Length, 1, 2);
            Assert.InRange(snapshot.Calendars[0].Breaks.Count, 1, 30);
        }

        Assert.Equal((20, 4 * 20, 50), (run.FaultLog.Faults.Count, run.Activities.Count, run.Reschedules.Count));
    }

    internal static Run Start(ShopDocument shop, ArrivalSettings arrivals, FailureSettings? failures = null, Action<RunEvent>? journal = null, string rule = "spt")
    {
        var setup = new RunSetup(ShopValidator.Validate(shop), new RunSettings { Algorithm = rule, Arrivals = arrivals }, failures ?? new()) { FaultsKept = 20 };
        return new Run(setup, Search(setup, setup.FirstSearch).Schedule, journal);
    }

    private static SearchResult Search(RunSetup setup, SearchRequest request) => Planner.Plan(setup.Policy, request.Problem, new SearchOptions { Clock = TimeProvider.System });

    /// <summary>The run after each search and each instant.</summary>
    internal static IEnumerable<Run> Turns(Run run)
    {
        while (run.WantedSearch is not null || run.Step())
        {
            if (run.WantedSearch is { } id)
            {
                run.ConcludeSearch(run.Now, id, Search(run.Setup, run.PrepareSearch()));
            }

            yield return run;
        }
    }
}
