using System.Text;
using PetNMA.Shared;
using PetNMA.Shared.Shops;
using static PetNMA.Simulation.Tests.Formats.Sheets.SheetSamples;

namespace PetNMA.Simulation.Tests.Formats.Sheets;

public sealed class RoutingSheetTests
{
    [Theory]
    [InlineData(Clean, "taken in min")]
    [InlineData("2026 plan;;\r\n\r\nWork Order;Op. No;Work Center;Run Time (min);Release;Due Date;Weight;Priority\r\nA;10;Säge 1;12,5;0;90;2;1\r\n;;;;;;;\r\nA;10;Lathe;14;0;90;2;1\r\nA;20;Mill;20;;;;\r\n007;10;Mill;5;3;;;", "column \"Priority\"")]
    [InlineData("DURATION\tRESOURCE\tSEQUENCE\tORDER\tDUE\tWEIGHT\tRELEASE\n20\tMill\t100\tA\t90\t2\t\n12.5\tSäge 1\t9\tA\t\t\t\n14\tLathe\t009\tA\t\t\t\n5\tMill\t1\t007\t\t\t3", "taken in min")]
    [InlineData("job, step, machine, duration, release, due, weight\r A , 10, \"Säge\u00a0 1\" ,12.5,0,90,2\ra,10,Lathe,14,-,,\rA,20,Mill,20,,,\r=\"007\",10,MILL ,5,3,,", "\"MILL\" was taken as \"Mill\"")]
    [InlineData("job,step,machine,duration,release,due,weight\nA,10,Säge 1,12.5,0,90,2\n,10,Lathe,14,,,\n,20,Mill,20,,,\nA Total,,,46.5,,,\njob,step,machine,duration,release,due,weight\n007,10,Mill,5,3,,\n,,,51.5,,,\nPage 1 of 1", "line 3 and 1 more: no job is named")]
    [InlineData("sep=;\njob;step;Operation;machine;duration_min;release (s);due [h];weight\nA;10;Cut;Säge 1;0:12:30;0;1,5;2\nA;10;Cut;Lathe;0:14;;;\nA;20;Mill;Mill;1200 s;;;\n007;10;Mill;Mill;5;180;;", "hours and minutes")]
    public void A_sheet_as_people_save_it_gives_the_clean_shop(string text, string note)
    {
        var reading = Read(text);

        Assert.Equal(CleanShop, Describe(reading.Shop));
        Assert.Contains(note, string.Join('\n', reading.Notes), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(65001)]
    [InlineData(1200)]
    [InlineData(1201)]
    [InlineData(1252)]
    public void The_content_tells_the_encoding_and_the_format(int codePage)
    {
        var encoding = CodePagesEncodingProvider.Instance.GetEncoding(codePage) ?? Encoding.GetEncoding(codePage);

        var reading = Read([.. encoding.Preamble, .. encoding.GetBytes(Clean)], name: "export.txt");

        Assert.Equal((CleanShop, "csv"), (Describe(reading.Shop), reading.Format));
    }

    [Fact]
    public void A_stray_byte_leaves_the_other_cells_whole() =>
        Assert.Equal("min | é 0  1: Säge=1", Describe(Read([.. "job,machine,duration\n"u8, 0xE9, .. ",Säge,1"u8]).Shop));

    [Theory]
    [InlineData("job,machine,duration\nA,M,1.234", "min | A 0  1: M=1.234")]
    [InlineData("job;machine;duration\nA;M;1,234", "min | A 0  1: M=1.234")]
    [InlineData("job;machine;duration\nA;M;1.234\nA;M;0,5", "min | A 0  1: M=1234 > M=0.5")]
    [InlineData("job,machine,duration\nA,M,\"1,234\"\nA,M,0.5", "min | A 0  1: M=1234 > M=0.5")]
    [InlineData("job;machine;duration (h);due (days)\nA;M;1:30;2", "h | A 0 48 1: M=1.5")]
    [InlineData("job;machine;duration (mm:ss)\nA;M;1:30", "min | A 0  1: M=1.5")]
    [InlineData("job;machine;duration;unit\nA;M;2;H\nA;M;3;MIN", "min | A 0  1: M=120 > M=3")]
    [InlineData("job;machine;duration;unit;family\nA;M;1h 30m;pcs;red", "min | A 0  1: M=90 [red]")]
    [InlineData("job,work center,machines,duration\nA,Saw,2,4\nA,Mill,1,5\nB,Saw,,6", "min | A 0  1: Saw 1=4/Saw 2=4 > Mill=5 | B 0  1: Saw 1=6/Saw 2=6")]
    [InlineData("job,step,machine,duration\nTotal,1,Sum,4\nGrand total,1,,4", "min | Total 0  1: Sum=4")]
    public void Numbers_units_and_stations_mean_what_the_sheet_shows(string text, string shop) => Assert.Equal(shop, Describe(Read(text).Shop));

    [Theory]
    [InlineData("job;machine;duration\nA;M;1.234", "line 2, column \"duration\": \"1.234\" may have decimals or thousands")]
    [InlineData("job,machine,duration\nA,M,\"1,234\"", "write 1234 or 1,2340")]
    [InlineData("job,machine,duration,due\nA,M,3,\nB,M,12,5,", "line 3: 5 cells")]
    [InlineData("job,machine,duration,due\nA,M,3,9\nA,M,3,8", "line 3, column \"due\": \"8\" conflicts with \"9\" on line 2")]
    [InlineData("job,machine,duration,due\nA,M,3,01/02/2026", "1 February 2026 (dmy) or 2 January 2026 (mdy)")]
    [InlineData("job,machine,duration,due\nA,M,3,2026-02-30", "is not a date")]
    [InlineData("job,machine,duration,due\nA,M,3,2026-02-03\nB,M,3,90", "line 3, column \"due\": \"90\" is a number in a column of dates")]
    [InlineData("job,machine,duration,due\nA,M,3,46083", "a date that has lost its format")]
    [InlineData("job,machine,duration,due (h)\nA,M,3,8", "names no unit, while \"due (h)\" does")]
    [InlineData("job,machine,duration (shifts)\nA,M,3", "\"shifts\" is no unit")]
    [InlineData("job,step,machine,duration\nA,1,M,3\nA,1,M,4", "line 3: repeats the job, step and machine \"M\" of line 2")]
    [InlineData("job,step,machine,duration\nA,1.1,M,3\nA,1.10,N,4", "is the same number as \"1.1\"")]
    [InlineData("job,step,machine,duration\nA,1,M,3\nA,2,M,3\n,1,N,4", "line 4, column \"job\": is empty")]
    [InlineData("job,machine,duration\n1.2E+11,M,3", "what a spreadsheet left of an id")]
    [InlineData("job,machine,duration\nA,\"M,3\nB,M,4", "line 2: a quotation mark opens")]
    [InlineData("job,machine,run time,processing time\nA,M,3,4", "both \"run time\" and \"processing time\"")]
    [InlineData("job,station,machines,duration\nA,S,2,1\nB,S,3,1", "conflicts with the 2 machines")]
    [InlineData("job,machine,duration\n", "no operation follows the header")]
    public void A_doubt_is_refused_with_its_place_and_cause(string text, string says) => Assert.Contains(says, Refused(text), StringComparison.Ordinal);

    [Fact]
    public void All_faults_come_together_on_their_own_lines() => Assert.Equal(
        [
            "r.csv, line 2, column \"duration\": \"-1\" is negative",
            "r.csv, line 5, column \"machine\": is empty; each row needs a machine or a station",
            "r.csv, line 5, column \"weight\": \"high\" is not a number",
        ],
        Refused("job,machine,duration,weight,text\nA,M,-1,,\"two\nlines\"\n\nB,,1,high,").Split('\n'));

    // Each is 13 March 2026 at 14:30, which is 870 minutes after the midnight of the release.
    [Theory]
    [InlineData("2026-03-13T14:30:00")]
    [InlineData("2026-03-13 15:30+01:00")]
    [InlineData("13.03.2026 14:30")]
    [InlineData("3/13/2026 2:30 PM")]
    [InlineData("13-Mar-26 14:30")]
    [InlineData("March 13, 2026 14:30")]
    public void Dates_count_from_the_midnight_of_the_earliest(string due)
    {
        var reading = Read($"job;machine;duration;release;due\nA;M;1;20260313;{due}");

        Assert.Equal(("min | A 0 870 1: M=1", "2026-03-13T00:00"), (Describe(reading.Shop), reading.Document.Start));
    }

    // Berlin's clocks go forward on 29 March 2026, so the four days to 1 April have 95 hours.
    [Fact]
    public void Options_settle_the_dates_the_unit_and_the_columns()
    {
        var options = new ReadOptions
        {
            DateOrder = "dmy",
            Start = "2026-03-28T06:00",
            TimeZone = "Europe/Berlin",
            TimeUnit = "h",
            Columns = new Dictionary<string, string> { ["lot"] = "job", ["Poste"] = "machine", ["Temps"] = "duration", ["Prio"] = "weight", ["weight"] = "ignore" },
        };

        var reading = Read("Lot;Poste;Temps;due;Prio;weight\nA;M;2;01/04/2026 06:00;3;250", options);

        Assert.Equal("h | A 0 95 3: M=2", Describe(reading.Shop));
        Assert.Equal([new("Lot", "job"), new("Poste", "machine"), new("Temps", "duration", "h"), new("due", "due", "dates"), new("Prio", "weight"), new ColumnUse("weight", null)], reading.Columns);
        Assert.Contains("unknown heading \"Poste\"", Refused(Clean, options), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(50_001, "{0},M,1", "line 50002: more than 50,000 operations")]
    [InlineData(2_001, "A,{0},1", "line 2002: more than 2,000 machines")]
    public void Reading_stops_at_the_row_that_passes_a_limit(int rows, string row, string says)
    {
        var lines = Enumerable.Range(0, rows).Select(number => string.Format(null, row, number));

        var refusal = Assert.Throws<RefusalException>(() => Read($"job,machine,duration\n{string.Join('\n', lines)}\n\"never reached"));

        Assert.Equal(Refusal.TooLarge, refusal.Reason);
        Assert.Contains(says, refusal.Message, StringComparison.Ordinal);
    }
}
