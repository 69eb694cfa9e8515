using System.Xml.Linq;
using PetNMA.Simulation.Nets;
using PetNMA.Simulation.Shops;
using static PetNMA.Simulation.Tests.Formats.Samples;

namespace PetNMA.Simulation.Tests.Formats;

public class PnmlWriterTests
{
    private static readonly XNamespace Pnml = "http://www.pnml.org/version-2009/grammar/pnml";

    [Fact]
    public void The_file_holds_the_shops_net_with_plain_ids_and_a_spot_for_each_node() => Assert.All(Enumerable.Range(1, 40), seed =>
    {
        var document = new ShopDraw(seed).Anything();
        var net = NetIds.Describe(new PetriNet(ShopValidator.Validate(document)));
        var root = XDocument.Parse(Write(document, "pnml").Text).Root!;
        var page = Assert.Single(root.Descendants(Pnml + "page"));
        var nodes = page.Elements(Pnml + "place").Concat(page.Elements(Pnml + "transition")).ToList();
        var names = nodes.ToDictionary(node => node.Attribute("id")!.Value, node => node.Element(Pnml + "name")!.Value);
        var ids = root.Descendants().Attributes("id").Select(id => id.Value).ToList();

        Assert.Equal("http://www.pnml.org/version-2009/grammar/ptnet", page.Parent!.Attribute("type")!.Value);
        Assert.Equal([.. net.Places.Select(place => place.Id), .. net.Transitions.Select(transition => transition.Id)], names.Values);
        Assert.Equal(
            net.Transitions.SelectMany(transition => transition.Inputs.Select(place => (place, transition.Id)).Concat(transition.Outputs.Select(place => (transition.Id, place)))),
            page.Elements(Pnml + "arc").Select(arc => (names[arc.Attribute("source")!.Value], names[arc.Attribute("target")!.Value])));
        Assert.All(ids, id => Assert.Matches("^[A-Za-z][A-Za-z0-9_]*$", id));
        Assert.Distinct(ids);
        Assert.Distinct(nodes.Select(node => node.Descendants(Pnml + "position").Single().ToString()));
        Assert.Equal(nodes.Count, page.Descendants(Pnml + "dimension").Count());
    });

    [Fact]
    public void Jobs_and_machines_have_a_token_and_places_their_delays()
    {
        var places = XDocument.Parse(Write(DocumentOf(Cell), "pnml").Text).Descendants(Pnml + "place").ToDictionary(place => place.Attribute("id")!.Value);

        Assert.Equal(
            ["available_A_100", "available_B", "free_Lathe_1", "free_Lathe_2", "free_Fr_se"],
            places.Where(place => place.Value.Element(Pnml + "initialMarking")?.Value == "1").Select(place => place.Key));
        Assert.Equal(("1", "12.5"), (Delay("available_A_100"), Delay("process_A_100_0_Lathe_1")));

        string Delay(string id) => places[id].Element(Pnml + "toolspecific")!.Element(Pnml + "delay")!.Value;
    }
}
