using System.Text.Json;
using System.Text.Json.Serialization;

namespace PetNMA.Client.Gantt;

/// <summary>One block of the chart. It travels as an array in this order, which js/gantt/model.js reads.</summary>
/// <param name="Kind">planned, running, done, lost or down.</param>
/// <param name="Machine">A position in the chart's list of machines.</param>
/// <param name="End">Null for a repair of unknown length.</param>
/// <param name="Job">A position in the chart's list of jobs; -1 for a repair.</param>
[JsonConverter(typeof(AsArray))]
internal sealed record GanttBar(string Key, string Kind, int Machine, double Start, double? End, int Job = -1, int Index = -1)
{
    private sealed class AsArray : JsonConverter<GanttBar>
    {
        public override GanttBar Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
            throw new NotSupportedException("Bars only travel to the browser.");

        public override void Write(Utf8JsonWriter writer, GanttBar bar, JsonSerializerOptions options) =>
            JsonSerializer.Serialize<object?[]>(writer, [bar.Key, bar.Kind, bar.Machine, bar.Start, bar.End, bar.Job, bar.Index], options);
    }
}
