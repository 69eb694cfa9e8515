using System.Text.Json;
using System.Text.Json.Serialization;
using PetNMA.Shared.Plans;

namespace PetNMA.Client.Gantt;

/// <summary>One block of the chart. It travels as an array in this order, which js/gantt/model.js reads.</summary>
/// <param name="Kind">planned, running, done, lost or down; setup, setupBegun or setupLost; trip, pieces or absent.</param>
/// <param name="Machine">A position in the chart's list of machines; -1 for an absence.</param>
/// <param name="End">Null for a repair of unknown length that has no estimate.</param>
/// <param name="Job">A position in the chart's list of jobs; -1 for a repair, and for a job that has left.</param>
[JsonConverter(typeof(AsArray))]
internal sealed record GanttBar(string Key, string Kind, int Machine, double Start, double? End, int Job = -1, int Index = -1)
{
    /// <summary>Few bars have one, and the others travel without its place.</summary>
    public GanttDetail? Detail { get; init; }

    private sealed class AsArray : JsonConverter<GanttBar>
    {
        public override GanttBar Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
            throw new NotSupportedException("Bars only travel to the browser.");

        public override void Write(Utf8JsonWriter writer, GanttBar bar, JsonSerializerOptions options)
        {
            object?[] fields = [bar.Key, bar.Kind, bar.Machine, bar.Start, bar.End, bar.Job, bar.Index];
            JsonSerializer.Serialize(writer, bar.Detail is null ? fields : [.. fields, bar.Detail], options);
        }
    }
}

/// <param name="Pieces">Of work that pauses.</param>
/// <param name="Estimated">The end of this repair is only an estimate.</param>
/// <param name="LeftJob">The id of its job, which has left the run.</param>
internal sealed record GanttDetail(IReadOnlyList<Period>? Pieces = null, bool Estimated = false, string? LeftJob = null)
{
    /// <summary>The bar belongs to this worker's row alone.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Worker { get; init; }

    /// <summary>Who does it, in their order.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Crew { get; init; }

    /// <summary>The pieces that were finished before a fault.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public int? Made { get; init; }
}
