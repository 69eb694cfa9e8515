using System.IO.Compression;
using System.Text;
using ClosedXML.Excel;
using PetNMA.Shared;
using PetNMA.Shared.Shops;
using static PetNMA.Simulation.Tests.Formats.Sheets.SheetSamples;

namespace PetNMA.Simulation.Tests.Formats.Sheets;

/// <summary>The many ways in which planners write units, choices of machines, steps and whole routes.</summary>
public sealed class SheetShapeTests
{
    private const string Gate = "min | Gate 0  1: Saw=20 > Drill=15";

    [Theory]
    [InlineData("Processing time,UoM", "1.5,hrs")]
    [InlineData("Processing time,UOM", "1.5,Hour(s)")]
    [InlineData("Unit of measure,duration", "Std.,1.5")]
    [InlineData("RunTimeUoM,Run time", "H,1.5")]
    [InlineData("duration,Einh.", "1.5,h")]
    [InlineData("Setup,Unit,Run time,Unit", "5,min,1.5,h")]
    [InlineData("run_hours_per_unit", "1.5")]
    [InlineData("HoursPerPiece", "1.5")]
    [InlineData("RUNHRS", "1.5")]
    [InlineData("durationinhours", "1.5")]
    [InlineData("hours_duration", "1.5")]
    [InlineData("Duration (planned) [decimal hours]", "1.5")]
    [InlineData("Duration (h/pc)", "1.5")]
    [InlineData("Duration/h", "1.5")]
    [InlineData("Machine hours", "1.5")]
    [InlineData("Std hours", "1.5")]
    [InlineData("Hour(s)", "1.5")]
    public void A_unit_counts_wherever_it_stands(string headings, string cells) =>
        Assert.Equal("h | A 0  1: M=1.5", Describe(Read($"Prod. Order,Machine,{headings}\nA,M,{cells}").Shop));

    [Theory]
    [InlineData("run_hours_per_unit", "h")]
    [InlineData("Booked hrs total", "h")]
    [InlineData("Std time", "min")]
    public void A_mapped_column_keeps_the_unit_in_its_heading(string heading, string unit) =>
        Assert.Equal($"{unit} | A 0  1: M=2", Describe(Read($"job,machine,{heading}\nA,M,2", Mapping(heading, "duration")).Shop));

    [Theory]
    [InlineData("VMC 1,VMC 2")]
    [InlineData("VMC 1; VMC 2;")]
    [InlineData("VMC 1|VMC 2")]
    [InlineData("VMC 1 / VMC 2")]
    [InlineData("VMC 1/2")]
    [InlineData("VMC 1, 2")]
    [InlineData("VMC 1 or VMC 2")]
    [InlineData("VMC 1 + VMC 2")]
    [InlineData("VMC 1 and VMC 2")]
    [InlineData("VMC 1\r\nVMC 2")]
    [InlineData("VMC 1 VMC 2")]
    [InlineData("['VMC 1', 'VMC 2']")]
    public void A_list_of_machines_is_a_choice(string list)
    {
        var reading = Read($"job,step,machine,duration\nFlange,10,\"{list}\",30\nCollar,10,VMC 2,20");

        Assert.Equal("min | Flange 0  1: VMC 1=30/VMC 2=30 | Collar 0  1: VMC 2=20", Describe(reading.Shop));
        Assert.Contains(reading.Notes, note => note.Contains("read as a choice", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("Cut & Bend", "Cut & Bend")]
    [InlineData("I/O test", "I/O test")]
    [InlineData("Saw w/ coolant", "Saw w/ coolant")]
    [InlineData("Lathe (big, old)", "Lathe (big, old)")]
    [InlineData("Press\nbrake", "Press brake")]
    [InlineData("DMU 50 2", "DMU 50 2")]
    [InlineData("\"\"Lathe, big\"\"", "Lathe, big")]
    public void A_name_is_not_taken_for_a_list(string cell, string name) =>
        Assert.Equal(name, Assert.Single(Read($"job,machine,duration\nA,\"{cell}\",3").Shop.Machines).Id);

    [Theory]
    [InlineData("job,machine,duration\nA,M1;M2,30;40", "min | A 0  1: M1=30/M2=40")]
    [InlineData("job;machine;duration\nA;M1,M2;1,5", "min | A 0  1: M1=1.5/M2=1.5")]
    [InlineData("job,work center,machines,duration\nA,Mills,M1;M2,3\nB,Mills,,4", "min | A 0  1: M1=3/M2=3 | B 0  1: M1=4/M2=4")]
    [InlineData("job,station,duration\nA,Saws;Lasers,3", "min | A 0  1: Lasers=3/Saws=3")]
    [InlineData("Job,Task,Sequence,Machine,Duration\nA,1,1,Saw,20\nA,2,2,Drill,15\nA,3,2,Grinder,25\nA,4,3,Paint,30",
        "min | A 0  1: Saw=20 > Drill=15 > Grinder=25 > Paint=30")]
    [InlineData("Job,Seq,Operation,Machine,Duration\nA,1,Cut,Saw,2\nA,1,,Laser,3\nA,1,Mark,Laser,4", "min | A 0  1: Laser=3/Saw=2 > Laser=4")]
    [InlineData("Order,Part,Step,Machine,Duration\nA,Lid,1,Saw,2\nA,Box,1,Laser,3", "min | A 0  1: Saw=2 > Laser=3")]
    [InlineData("Job,Operation,Machine,Duration\nA,Cut,Saw,2\nA,Cut,Laser,3\nA,Bend,Press,4\nA,Cut,Shear,5", "min | A 0  1: Laser=3/Saw=2 > Press=4 > Shear=5")]
    [InlineData("Job,Op,M1,M2\nA,1,3,4\n,2,-,5", "min | A 0  1: M1=3/M2=4 > M2=5")]
    [InlineData("Job,Machine C,Machine D,Qty,Due,Total\nA,1,2,9,50,3\nB,0,4,9,,4\nTotal,1,6,,,7",
        "min | A 0 50 1: Machine C=1 > Machine D=2 | B 0  1: Machine D=4")]
    [InlineData("Job;Saw (min);Oven (h)\nA;20;1,5", "min | A 0  1: Saw=20 > Oven=90")]
    [InlineData("Job,Route (h)\nA,M1 (1) or M2 (2) > M3/M4 (3)", "h | A 0  1: M1=1/M2=2 > M3=3/M4=3")]
    [InlineData("Job,Routing,Machine,Duration\nA,R-A,M,3", "min | A 0  1: M=3")]
    public void No_work_is_lost_and_none_made_up(string text, string shop) => Assert.Equal(shop, Describe(Read(text).Shop));

    [Theory]
    [InlineData("Job,Operation,Machine,Duration\nGate,O10,Drill,15\nGate,O2,Saw,20")]
    [InlineData("Job,Operation,Machine,Duration\nGate,20 Bore,Drill,15\nGate,10 Cut,Saw,20")]
    [InlineData("Job,Operation,Machine,Duration\nGate,Cut 12,Saw,20\nGate,Bore 8,Drill,15")]
    [InlineData("Job,Task,Machine,Duration\nGate,T2,Drill,15\nGate,T1,Saw,20")]
    [InlineData("Product,Machine,Duration\nGate,Saw,20\nGate,Drill,15")]
    [InlineData("Week 9\n,Saw,Paint,Drill\nGate,20,0,15")]
    [InlineData("Job\\Machine\tSaw\tDrill\nGate\t20\t15")]
    [InlineData("Job,Op 1,Op 2\nGate,Saw (20),Drill (15)")]
    [InlineData("Job,Route\nGate,Saw (20) → Drill (15)")]
    [InlineData("Job,Route\nGate,Saw(20)-Drill(15)")]
    [InlineData("Job,Routing\nGate,Saw:20; Drill:0.25 h")]
    [InlineData("Job;Operations\nGate;(Saw,20),(Drill,15)")]
    [InlineData("Job;Route\nGate;Saw 20, Drill 15")]
    [InlineData("Job;Machine sequence;Processing times\nGate;Saw,Drill;20,15")]
    [InlineData("Job,Machine,Duration\nGate,Saw -> Drill,20 -> 15")]
    public void Each_layout_gives_the_same_route(string text) => Assert.Equal(Gate, Describe(Read(Encoding.UTF8.GetBytes(text), name: "r.txt").Shop));

    [Theory]
    [InlineData("job,machine,quantity,hours per piece\nA,M,40,2", "\"quantity\" does not multiply it")]
    [InlineData("job,machine,duration (pcs/h)\nA,M,2", "is no unit")]
    [InlineData("job,machine,duration (h/100)\nA,M,2", "is no unit")]
    [InlineData("job,machine,duration,unit\nA,M,2,weeks", "\"weeks\" is not a unit of time")]
    [InlineData("job,machine,duration\nA,\"M1,M2\",\"30,40\"", "one time or one for each machine")]
    [InlineData("job,step,machine,duration\nA,10,M,1\nA,2O,N,1", "line 3, column \"step\": \"2O\" is not a number")]
    [InlineData("Product,Order,Machine,Duration\nA,1,M,1\nA,2,N,1\nB,1,N,1", "could be the job, or the step")]
    [InlineData("Job,Saw,Drill\nA,1,2\nB,1,x", "line 3, column \"Drill\": \"x\" is not a duration")]
    [InlineData("Job,Saw,Drill\nA,,-\nB,1,2", "line 2, column \"Job\": \"A\" has no operation")]
    [InlineData("job,machine,duration,time unit\nA,M,2,godz", "\"godz\" is not a unit of time")]
    [InlineData(",Job 1,Job 2\nSaw,1,2\nDrill,3,4", "no column for job")]
    [InlineData("Job,Poste,Temps\nA,1,5\nA,2,6", "no column for machine")]
    [InlineData("Job,Route,Temps\nA,Lathe 1 > Mill 2,5", "needs a time for each step")]
    [InlineData("Job,Route,Duration\nA,Saw > Drill,35", "needs a time for each step")]
    [InlineData("Job,Route\nA,Saw (1)\nA,Drill (2)", "has its route on line 2 already")]
    public void What_could_be_read_in_two_ways_is_refused(string text, string says) => Assert.Contains(says, Refused(text), StringComparison.Ordinal);

    [Fact]
    public void A_choice_that_another_column_might_contradict_is_noted() => Assert.Contains(
        "line 3: the same job and step as a row above, so only one of their machines does the work",
        Read("job,step,machine,duration,Travail\nA,1,M,1,x\nA,1,N,2,y").Notes);

    [Fact]
    public void A_workbook_may_hold_a_matrix()
    {
        var book = Workbook(sheet => sheet.Clear().Worksheet.Cell("B2").InsertData(new object?[][] { [null, "Saw", "Drill (h)"], ["Gate", 20, 0.25] }));

        Assert.Equal(Gate, Describe(Read(book).Shop));
    }

    [Fact]
    public void A_clock_format_hides_neither_a_date_nor_whole_days()
    {
        static Action<IXLWorksheet> Formatted(string cell, double value, string format) =>
            sheet => sheet.Cell(cell).SetValue(value).Style.NumberFormat.Format = format;

        var dated = Read(Workbook(Formatted("F2", 46083.0625, "hh:mm")));

        Assert.Equal((CleanShop, "2026-03-02T00:00"), (Describe(dated.Shop), dated.Document.Start));
        Assert.Contains("Mill=2160", Describe(Read(Workbook(Formatted("D4", 1.5, "[h]:mm"))).Shop), StringComparison.Ordinal);
        Assert.Contains("cell D4: holds 20 days", Refusal(Workbook(Formatted("D4", 20, "hh:mm"))), StringComparison.Ordinal);
        Assert.Contains("is a date, where a length", Refusal(Workbook(Formatted("D4", 46083.5, "hh:mm"))), StringComparison.Ordinal);
    }

    [Fact]
    public void A_zero_that_stands_in_for_a_formulas_result_is_refused()
    {
        using var content = new MemoryStream();
        content.Write(Workbook(sheet =>
        {
            sheet.Cell("D4").FormulaA1 = "4*5";
            sheet.Workbook.FullCalculationOnLoad = true;
        }));
        using (var zip = new ZipArchive(content, ZipArchiveMode.Update, leaveOpen: true))
        using (var part = zip.GetEntry("xl/worksheets/sheet1.xml")!.Open())
        {
            var xml = new StreamReader(part).ReadToEnd().Replace("</x:f>", "</x:f><x:v>0</x:v>", StringComparison.Ordinal);
            Assert.Contains("<x:v>0</x:v></x:c>", xml[xml.IndexOf("</x:f>", StringComparison.Ordinal)..], StringComparison.Ordinal);
            part.SetLength(0);
            part.Write(Encoding.UTF8.GetBytes(xml));
        }

        Assert.Contains("cell D4: holds a formula without its result", Refusal(content.ToArray()), StringComparison.Ordinal);
    }

    private static string Refusal(byte[] book) => Assert.Throws<RefusalException>(() => Read(book)).Message;

    private static ReadOptions Mapping(string heading, string field) => new() { Columns = new Dictionary<string, string> { [heading] = field } };
}
