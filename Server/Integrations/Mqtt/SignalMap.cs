using System.Globalization;
using System.Text;
using System.Text.Json;
using MQTTnet;
using PetNMA.Server.Settings;
using PetNMA.Shared.Runs;
using PetNMA.Simulation.Formats.Json;
using PetNMA.Simulation.Shops;

namespace PetNMA.Server.Integrations.Mqtt;

/// <summary>How messages that a plant sends anyway become the signals of a run's machines.</summary>
internal sealed class SignalMap
{
    private const string MachineLevel = "{machine}";
    private const string AnyOther = "*";

    private readonly string[] levels;
    private readonly string? machine;
    private readonly string? machineField;
    private readonly Dictionary<string, string?> ids;
    private readonly string? field;
    private readonly string? repairField;
    private readonly List<string> down;
    private readonly List<string> up;

    private SignalMap(SettingsReader read, string name)
    {
        levels = (Text("Topic") ?? "").Split('/');
        Filter = string.Join('/', levels.Select(level => level == MachineLevel ? "+" : level));
        (Run, machine, machineField, field, repairField) = (Text("Run") ?? "", Text("Machine"), Text("MachineField"), Text("Field"), Text("RepairField"));
        ids = read.NamesUnder($"{name}:Machines").ToDictionary(plantName => plantName, plantName => Text($"Machines:{plantName}"), StringComparer.OrdinalIgnoreCase);
        (down, up) = (Values("Down"), Values("Up"));

        string? Text(string setting) => read.Text($"{name}:{setting}");
        List<string> Values(string setting) => read.List($"{name}:{setting}", "a value", text => text) is [_, ..] given ? given : [setting.ToLowerInvariant()];
    }

    public string Filter { get; }

    /// <summary>A run's id, or its name.</summary>
    public string Run { get; }

    public static SignalMap From(SettingsReader read, string name)
    {
        var map = new SignalMap(read, name);
        var isFilter = Topics.IsAllowed(map.Filter) && map.levels.Index().All(level =>
            level.Item is "+" or MachineLevel || (level.Item == "#" && level.Index == map.levels.Length - 1) || !level.Item.AsSpan().ContainsAny("+#{}"));
        var machineSources = map.levels.Count(level => level == MachineLevel) + new[] { map.machine, map.machineField }.Count(source => source is not null);
        read.Report($"{name}:Topic", map.Filter.Length == 0 ? "is missing" : isFilter ? null : $"{MachineLevel}, + and # must each be a whole level, and # the last");
        read.Report($"{name}:Run", map.Run.Length == 0 ? "is missing; give a run's id or its name" : null);
        read.Report(name, machineSources == 1 ? null : $"must name the machine in one way: {MachineLevel} in Topic, Machine or MachineField");
        read.Report($"{name}:Field", map.field is null && (map.machineField ?? map.repairField) is not null ? "is needed beside the other fields" : null);
        read.Report($"{name}:Up", map.up.Find(value => Lists(map.down, value)) is { } both ? $"{UserText.Quote(both)} is under Down too" : null);
        return map;
    }

    public bool Covers(string topic) => MqttTopicFilterComparer.Compare(topic, Filter) == MqttTopicFilterCompareResult.IsMatch;

    public MachineReport Read(string topic, ReadOnlyMemory<byte> payload)
    {
        var json = field is null ? (JsonElement?)null : Parse(payload);
        var value = json is null ? Encoding.UTF8.GetString(payload.Span).Trim().Trim('"') : Required(json.Value, field!);
        var isDown = Lists(down, value) || (!Lists(up, value) && down.Contains(AnyOther));
        if (!isDown && !Lists(up, value) && !up.Contains(AnyOther))
        {
            throw InputErrors.Only(field ?? "message", $"{UserText.Quote(value)} means neither down ({string.Join(", ", down)}) nor up ({string.Join(", ", up)})");
        }

        var plantName = machine ?? (machineField is null ? topic.Split('/')[Array.IndexOf(levels, MachineLevel)] : Required(json!.Value, machineField));
        return new MachineReport(ids.GetValueOrDefault(plantName) ?? plantName, isDown ? ReportedState.Down : ReportedState.Up)
        {
            Repair = isDown && repairField is not null ? Repair(json!.Value, repairField) : null,
        };
    }

    private static JsonElement Parse(ReadOnlyMemory<byte> payload)
    {
        // For its account of what is wrong with broken JSON.
        using var wellFormed = new JsonInput(payload, "message");
        return JsonElement.Parse(payload.Span);
    }

    private static bool Lists(List<string> values, string value) =>
        values.Exists(listed => listed.Equals(value, StringComparison.OrdinalIgnoreCase) || (Number(listed) is { } number && number == Number(value)));

    private static double? Number(string text) => double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number) ? number : null;

    /// <summary>A PLC cannot leave a field out, and sends 0 for what it does not know. Its floats have more than three decimals.</summary>
    private static double? Repair(JsonElement json, string path) =>
        Find(json, path) is not { Length: > 0 } text ? null
        : Number(text) is not { } repair ? throw InputErrors.Only(path, $"{UserText.Quote(text)} is not a number")
        : repair == 0 ? null
        : Math.Round(repair, 3);

    private static string Required(JsonElement json, string path) => Find(json, path) ?? throw InputErrors.Only(path, "is missing, or is not a single value");

    /// <summary>A dot steps into an object or a list, unless it is part of a name, as in a PLC's tags.</summary>
    private static string? Find(JsonElement json, string path)
    {
        if (Child(json, path) is { } found)
        {
            return found.ValueKind switch
            {
                JsonValueKind.String => found.GetString()!.Trim(),
                JsonValueKind.Object or JsonValueKind.Array or JsonValueKind.Null => null,
                _ => found.GetRawText(),
            };
        }

        return path.Split('.', 2) is [var first, var rest] && Child(json, first) is { } inner ? Find(inner, rest) : null;
    }

    private static JsonElement? Child(JsonElement json, string name) => json.ValueKind switch
    {
        JsonValueKind.Object when json.TryGetProperty(name, out var member) => member,
        JsonValueKind.Array when int.TryParse(name, NumberStyles.None, CultureInfo.InvariantCulture, out var index) && index < json.GetArrayLength() => json[index],
        _ => null,
    };
}
