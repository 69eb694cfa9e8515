using System.Text;
using System.Xml.Linq;
using PetNMA.Shared.Plans;
using PetNMA.Simulation.Formats;
using PetNMA.Simulation.Formats.Exports;

namespace PetNMA.Simulation.Tests.Formats.Exports;

public sealed class LabelledExportTests
{
    private const string Shop = """
        { "machines": [{"id": "Mill"}, {"id": "Oven", "batch": 5}, {"id": "Plater", "unlimited": true}],
          "workers": [{"id": "Ann", "machines": ["Mill"]}, {"id": "Ben", "machines": ["Mill"]}],
          "jobs": [
            {"id": "A", "part": "PN-7", "quantity": 20, "family": "hot", "operations": [
              {"step": "10", "name": "Face", "machines": {"Mill": 8}, "setup": 2}, {"machines": {"Oven": 10}}, {"machines": {"Plater": 10}}]},
            {"id": "B", "family": "hot", "operations": [{"machines": {"Oven": 10}}, {"machines": {"Plater": 10}}]}] }
        """;

    private static readonly Timesheet Sheet = Timesheet.OfPlan(ShopJson.Read(Encoding.UTF8.GetBytes(Shop), "shop"), new Plan
    {
        Makespan = 30,
        TotalWeightedTardiness = 0,
        Objective = 30,
        Operations =
        [
            new("A", 0, "Mill", 2, 10) { SetupStart = 0, Crew = [new("Ann", 0, 6), new("Ben", 6, 10)] },
            new("A", 1, "Oven", 10, 20),
            new("A", 2, "Plater", 20, 30),
            new("B", 0, "Oven", 10, 20),
            new("B", 1, "Plater", 20, 30),
        ],
    });

    [Fact]
    public void A_dispatch_list_gains_the_columns_that_the_shop_can_fill() => Assert.Equal(
        [
            "machine,kind,job,step,name,part,quantity,workers,start (min),end (min),work (min),due (min),state",
            "Mill,setup,A,10,Face,PN-7,20,Ann,0,2,2,,",
            "Mill,operation,A,10,Face,PN-7,20,\"Ann, Ben\",2,10,8,,",
            "Oven,operation,A,2,,PN-7,20,,10,20,10,,",
        ],
        Encoding.UTF8.GetString(DispatchLists.Csv(Sheet)).TrimStart('\uFEFF').Split("\r\n").Take(4));

    [Fact]
    public void A_load_is_one_bar_and_a_suppliers_work_does_not_overlap()
    {
        var texts = XDocument.Load(new MemoryStream(GanttSvg.Write(Sheet))).Descendants().Where(element => element.Name.LocalName == "text").ToList();
        double HeightOf(string label) => (double)texts.Single(text => text.Value == label).Attribute("y")!;

        Assert.True(HeightOf("A · Ann, Ben · 20 × PN-7") < HeightOf("2 orders · A, B"));
        Assert.Equal(13, HeightOf("B") - HeightOf("A · 20 × PN-7"));
    }
}
