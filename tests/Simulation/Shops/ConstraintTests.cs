using PetNMA.Shared;
using PetNMA.Shared.Shops;
using PetNMA.Simulation.Formats;
using PetNMA.Simulation.Shops;
using static PetNMA.Simulation.Tests.Formats.Samples;

namespace PetNMA.Simulation.Tests.Shops;

public class ConstraintTests
{
    private const int Steel = 0;
    private const int Brass = 1;

    private static readonly Shop Read = ReadShop(Plant, "plant.json");

    [Fact]
    public void The_most_exact_setup_counts_and_like_machines_share_a_table()
    {
        var (lathe, mill) = (Read.Machines[0].Setups!, Read.Machines[2].Setups!);

        Assert.Equal(["Steel", "Brass"], Read.Rules.Families.ToArray());
        Assert.Equal((25, 10, 10, 0), (lathe.Between(Steel, Brass).Units, lathe.Between(Brass, Steel).Units, lathe.Between(Shop.NoFamily, Brass).Units, lathe.Between(Brass, Brass).Units));
        Assert.Equal((7, 10), (mill.Between(Steel, Brass).Units, mill.Between(Brass, Steel).Units));
        Assert.Same(lathe, Read.Machines[1].Setups);
        Assert.Null(Read.Machines[3].Setups);
        Assert.Equal((Steel, Shop.NoFamily), (Read.Machines[0].Family, Read.Machines[1].Family));
    }

    [Theory]
    [InlineData(0, 1, 0)] // within a station
    [InlineData(1, 2, 2)]
    [InlineData(2, 1, 5)] // an entry holds one way only
    [InlineData(0, 3, 8)]
    public void The_most_exact_transport_time_counts(int from, int to, double expected) => Assert.Equal(expected, Read.TransportTime(from, to).Units);

    // Time 0 is Friday 20:00. The clocks go forward on Sunday, so Monday 06:00 comes after 58 - 1 hours.
    [Fact]
    public void Shifts_and_dates_follow_the_wall_clock_across_a_change_to_summer_time()
    {
        Assert.Equal(57 * 60, Read.Machines[0].Calendar.NextOpen(SimTime.FromUnits(120)).Units);
        Assert.Equal(59 * 60, Read.Jobs[0].Due!.Value.Units);
        Assert.Equal(0, Read.Jobs[0].Release.Units);
    }

    [Fact]
    public void A_machines_shifts_replace_the_shops_and_its_stops_add_to_them()
    {
        double Work(int machine, double until) => Read.Machines[machine].Calendar.WorkBetween(SimTime.Zero, SimTime.FromUnits(until)).Units;

        Assert.Equal(120 - 10, Work(0, 1440));
        Assert.Equal(120 - 10 - 15, Work(2, 1440));

        // The oven works from Friday 22:00 to Saturday 06:00.
        Assert.Equal(480, Work(3, 1440));
    }

    [Fact]
    public void Failure_data_resuming_and_variation_reach_the_shop()
    {
        Assert.Equal(new MachineFailures(900, true, 1.5, 40, 15), Read.Machines[1].Failures);
        Assert.Equal((true, 0.1), (Read.Rules.Resumes, Read.Rules.Variation));
    }

    [Fact]
    public void A_family_that_only_setups_name_is_kept_for_later_orders()
    {
        const string Old = "{\"duration\": 10}";

        Assert.Contains("Titanium", ReadShop(Plant.With(Old, Old + ", {\"from\": \"Steel\", \"to\": \"Titanium\", \"duration\": 9}"), "a.json").Rules.Families);
        Assert.Contains("Steel2", ReadShop(Plant.With(Old, Old + ", {\"from\": \"Steel\", \"to\": \"Steel2\", \"duration\": 9}"), "a.json").Rules.Families);
    }

    [Theory]
    [InlineData("Europe/Berlin", "Europe/Berln", "timeZone: unknown time zone \"Europe/Berln\"; did you mean \"Europe/Berlin\"?")]
    [InlineData("Europe/Berlin", "EST", "timeZone: unknown time zone \"EST\"; give an IANA name")]
    [InlineData("2026-03-27T20:00", "27.03.2026", "start: \"27.03.2026\" is not a date")]
    [InlineData("\"mon\"", "\"mo\"", "shifts[0].days: unknown day \"mo\"")]
    [InlineData("\"mon\"", "\"fri\"", "shifts[0].days: \"fri\" is repeated")]
    [InlineData("\"06:00\"", "\"6 am\"", "shifts[0].from: \"6 am\" is not a clock time")]
    [InlineData("\"from\": 100, \"to\": 110", "\"from\": 100, \"to\": 10", "stops[0]: ends at 10, before it begins at 100")]
    [InlineData("2026-03-27T21:15", "2026-03-26T21:15", "machines[2].stops[0]: ends before it begins")]
    [InlineData("\"machine\": \"Mill\"", "\"machine\": \"Mil\"", "setups[2].machine: unknown machine \"Mil\"; did you mean \"Mill\"?")]
    [InlineData("\"machine\": \"Mill\"", "\"station\": \"Mill\"", "setups[2].station: unknown station \"Mill\"; that is a machine")]
    [InlineData("\"to\": \"Brass\", \"duration\": 25", "\"to\": \"Steel\", \"duration\": 25", "setups[1]: takes 25 within the family \"Steel\"")]
    [InlineData("\"to\": \"Brass\", \"duration\": 7", "\"to\": \"Bras\", \"duration\": 7", "setups[2].to: no operation has the family \"Bras\"; did you mean \"Brass\"?")]
    [InlineData("\"Turning\", \"family\": \"Steel\"", "\"Turning\", \"family\": \"steel\"", "machines[0].family: no operation has the family \"steel\"")]
    [InlineData("{\"duration\": 10}", "{\"duration\": 10}, {\"duration\": 11}", "setups[1]: gives 11, but an earlier entry gives 10 from any to any")]
    [InlineData("{\"duration\": 5}", "{\"from\": \"Mill\", \"duration\": 5}", "transport[1]: from \"Mill\" takes 5, but to \"Oven\" takes 8; add an entry that names both")]
    [InlineData("\"from\": \"Turning\"", "\"from\": \"Lathe 1\"", "transport[2].from: \"Lathe 1\" is a machine; name its station, \"Turning\"")]
    [InlineData("\"from\": \"Turning\"", "\"from\": \"Mill\"", "transport[2]: takes 2 within \"Mill\"")]
    [InlineData("30, \"family\": \"Brass\"", "30", "jobs[1].operations[0] (job \"B\"): has no \"family\", and \"Lathe 1\" has setup times")]
    [InlineData("\"shape\": 1.5", "\"shape\": 21", "machines[1].failures.shape: 21 is not from 0.1 to 20")]
    [InlineData("\"mtbf\": 900, ", "", "machines[1].failures: \"counts\" and \"shape\" need an \"mtbf\"")]
    [InlineData("\"variation\": 0.1", "\"variation\": 10", "variation: 10 is not from 0 to 2")]
    [InlineData("\"resume\"", "\"resumes\"", "interrupted: unknown value \"resumes\"; did you mean \"resume\"?")]
    public void One_slip_gives_one_error_with_its_place_and_cause(string old, string replacement, string expected) =>
        Assert.Contains($", {expected}", Assert.Single(Refused(Plant.With(old, replacement), "plant.json").Problems));

    [Fact]
    public void Shifts_need_a_start() => Assert.Contains(
        "shifts: shifts need the shop's \"start\"",
        Refused(Cell.With("\"jobs\"", "\"shifts\": [{\"days\": [\"mon\"], \"from\": \"06:00\", \"to\": \"14:00\"}], \"jobs\""), "a.json").Message);

    [Fact]
    public void Setup_tables_past_the_limit_are_refused()
    {
        // 2,001 families squared are just over 4,000,000 cells.
        var operations = Enumerable.Range(0, 2001).Select(family => new OperationDocument { Station = "S", Duration = 1, Family = $"F{family}" });
        var document = new ShopDocument
        {
            Machines = [new() { Id = "M", Station = "S" }],
            Jobs = [new() { Id = "J", Operations = [.. operations] }],
            Setups = [new() { Duration = 1 }],
        };

        Assert.Equal(Refusal.TooLarge, Assert.Throws<RefusalException>(() => ShopValidator.Validate(document)).Reason);
    }

    [Fact]
    public void The_built_in_factory_has_every_kind_of_constraint()
    {
        var factory = BuiltInShops.Load("factory");

        Assert.Equal(("Europe/Berlin", true), (factory.Rules.Epoch!.Zone.Id, factory.Rules.Transport is not null));
        Assert.Contains(factory.Machines, machine => machine is { Setups: not null, Failures: not null, Calendar.IsAlways: false });
    }
}
