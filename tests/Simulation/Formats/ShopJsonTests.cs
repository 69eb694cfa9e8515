using System.Text;
using PetNMA.Shared;
using PetNMA.Simulation.Formats;
using PetNMA.Simulation.Shops;
using static PetNMA.Simulation.Tests.Formats.Samples;

namespace PetNMA.Simulation.Tests.Formats;

public class ShopJsonTests
{
    [Fact]
    public void Reads_every_field_and_fills_in_the_defaults()
    {
        var shop = ReadShop(Cell, "cell.json");

        Assert.Equal(("Cell 4", TimeUnit.Hour), (shop.Name, shop.TimeUnit));
        Assert.Equal("A-100: Lathe 1=12.5|Lathe 2=12.5 > Lathe 2=35|Fräse=20; B: Lathe 1=0|Lathe 2=0 > Fräse=4", shop.Routes());
        Assert.Equal([(1, 90, 2), (0, null, 1)], shop.Jobs.Select(job => (job.Release.Units, job.Due?.Units, job.Weight)));
    }

    [Fact]
    public void A_bare_shop_is_named_after_its_file_and_counts_in_minutes()
    {
        var shop = ReadShop(Cell.With("\"format\": \"petnma-shop/1\", \"name\": \"Cell 4\", \"timeUnit\": \"h\"", "\"$schema\": \"shop.schema.json\""), "plans/hall 2.json");

        Assert.Equal(("hall 2", TimeUnit.Minute), (shop.Name, shop.TimeUnit));
    }

    [Fact]
    public void Null_is_the_same_as_leaving_a_field_out() => Assert.Null(ReadShop(Cell.With("90", "null"), "cell.json").Jobs[0].Due);

    [Theory]
    [InlineData("\"Fräse\": 20", "\"Mill\": 20", "line 5, jobs[0].operations[1].machines.Mill (job \"A-100\"): unknown machine \"Mill\"; choose from Lathe 1, Lathe 2, Fräse")]
    [InlineData("\"Turning\", \"duration\"", "\"Turnign\", \"duration\"", "line 4, jobs[0].operations[0].station (job \"A-100\"): unknown station \"Turnign\"; did you mean \"Turning\"?")]
    [InlineData("\"Turning\", \"duration\"", "\"Fräse\", \"duration\"", "that is a machine")]
    [InlineData("\"id\": \"B\"", "\"id\": \"A-100\"", "line 6, jobs[1].id: the job id \"A-100\" is repeated")]
    [InlineData("\"Lathe 2\", \"station\": \"Turning\"}", "\"Lathe 2\"}, {\"id\": \"Lathe 2\"}", "line 2, machines[2].id: the machine id \"Lathe 2\" is repeated")]
    [InlineData("\"Lathe 2\": 35", "\"Fräse\": 35", "line 5, jobs[0].operations[1].machines[\"Fräse\"]: \"Fräse\" is repeated")]
    [InlineData("\"due\": 90", "\"due\": 90, \"due\": 80", "line 3, jobs[0].due: \"due\" is repeated")]
    [InlineData("12.5", "-1", "line 4, jobs[0].operations[0].duration (job \"A-100\"): -1 is negative")]
    [InlineData("12.5", "1e999", "is not a finite number")]
    [InlineData("12.5", "NaN", "line 4, column 42: broken JSON: a number must be finite")]
    [InlineData("12.5", "12.5001", "12.5001 has more than three decimals")]
    [InlineData("12.5", "\"12.5\"", "duration: must be a number, but is the text \"12.5\"")]
    [InlineData(", \"duration\": 12.5", "", "has a \"station\" but no \"duration\"")]
    [InlineData("{\"machines\": {\"Fräse\": 4}}", "{\"machines\": {\"Fräse\": 4}, \"duration\": 3}", "has \"machines\" beside")]
    [InlineData("{\"Fräse\": 4}", "{}", "at least one machine must be able")]
    [InlineData("{\"Fräse\": 4}", "[\"Fräse\"]", "must be an object in { }, but is a list")]
    [InlineData("[{\"station\": \"Turning\", \"duration\": 0}, {\"machines\": {\"Fräse\": 4}}]", "[]", "line 6, jobs[1].operations (job \"B\"): the route is empty")]
    [InlineData("\"weight\"", "\"wieght\"", "line 3, jobs[0].wieght: unknown field \"wieght\"; did you mean \"weight\"?")]
    [InlineData("\"jobs\"", "\"Jobs\"", "did you mean \"jobs\"?")]
    [InlineData("\"id\": \"B\", ", "", "line 6, jobs[1]: \"id\" is missing")]
    [InlineData("\"B\"", "7", "jobs[1].id: must be text in quotes, but is 7")]
    [InlineData("\"B\"", "\"\\u001b[2J\"", "\"\\u001b[2J\" holds a control character")]
    [InlineData("\"B\"", "\"\\ud800\"", "line 6: broken JSON")]
    [InlineData("\"h\"", "\"days\"", "line 1, timeUnit: unknown time unit \"days\"; choose from s, min, h")]
    [InlineData("shop/1", "shop/2", "line 1, format: is \"petnma-shop/2\", but a shop has \"petnma-shop/1\"")]
    [InlineData("35}", "35,}", "line 5, column 48: broken JSON: a comma stands before this closing bracket")]
    [InlineData("]} ] }", "]} ]", "the text ends before the JSON does")]
    [InlineData("]} ] }", "]} ] } {}", "line 6, column 104: broken JSON")]
    public void One_slip_gives_one_error_with_its_place_and_cause(string old, string replacement, string expected)
    {
        var error = Assert.Single(Refused(Cell.With(old, replacement), "cell.json").Problems);

        Assert.StartsWith("cell.json, line ", error);
        Assert.Contains(expected, error);
    }

    [Fact]
    public void Errors_of_shape_and_of_meaning_come_together()
    {
        var refusal = Refused(Cell.With("\"due\"", "\"deu\"").With("\"Fräse\": 4", "\"Saw\": -4"), "cell.json");

        Assert.Collection(
            refusal.Problems,
            error => Assert.Contains("jobs[0].deu", error),
            error => Assert.Contains("jobs[1].operations[1].machines.Saw (job \"B\"): unknown machine", error),
            error => Assert.Contains("-4 is negative", error));
    }

    [Fact]
    public void Errors_name_the_source_of_json_that_is_no_file()
    {
        var refusal = Assert.Throws<RefusalException>(() => ShopJson.Read(Encoding.UTF8.GetBytes("[]"), "shop"));

        Assert.Equal("shop, line 1: must be an object in { }, but is a list", refusal.Message);
    }
}
