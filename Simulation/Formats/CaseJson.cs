using PetNMA.Simulation.Formats.Json;
using PetNMA.Simulation.Shops;

namespace PetNMA.Simulation.Formats;

/// <summary>Reads the <c>petnma-case/1</c> format.</summary>
internal static class CaseJson
{
    private const string FormatTag = "petnma-case/1";

    public static ReschedulingCase Read(Stream stream, string fileName)
    {
        var file = InputFile.Read(stream, fileName);
        if (!ShopJson.Recognises(file) && file.Extension != ".json")
        {
            throw InputErrors.Only($"{file.Name}, line 1", "a case is a JSON object with a shop, a plan and a fault, and this does not begin like one");
        }

        using var input = new JsonInput(file.Utf8, file.Name);
        var root = input.Root;
        ShopJson.RequireFormat(root, FormatTag, "case");
        root.RequireFields(["shop", "plan", "fault"], ["format", "objective", "$schema"]);
        var objective = ObjectiveNames.Read(root["objective"]);
        var fault = root["fault"];
        fault?.RequireFields(["machine", "at", "repair"], ["id"]);
        var (at, repair) = (fault?["at"]?.Time(), fault?["repair"]?.Time());
        if (root["shop"] is null)
        {
            input.Errors.ThrowIfAny();
        }

        var shop = ShopJson.Read(root["shop"]!, file.Stem);
        var reader = new PlanJson(shop);
        var machine = reader.ReadMachine(fault!["machine"]);
        var plan = reader.Read(root["plan"]!);
        return new ReschedulingCase(shop, plan, objective?[0], machine!.Value, at!.Value, repair!.Value) { TieBreakers = objective?[1..] ?? [] };
    }
}
