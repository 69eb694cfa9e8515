using System.Text.Json;
using PetNMA.Simulation.Shops;

namespace PetNMA.Simulation.Formats.Json;

/// <summary>
/// A value in a user's JSON, with its place. Asking for the wrong type records an error and gives null or nothing,
/// so a reader goes on and reports all errors together.
/// </summary>
internal sealed class JsonField(JsonInput input, JsonElement element, JsonField? parent = null, string? name = null, int index = 0)
{
    public string Place => input.PlaceOf(element) + (parent is null ? "" : $", {Path.TrimStart('.')}");

    public InputErrors Errors => input.Errors;

    public bool IsText => element.ValueKind == JsonValueKind.String;

    public bool IsObject => element.ValueKind == JsonValueKind.Object;

    private string Path => parent is null ? "" : parent.Path + name switch
    {
        null => $"[{index}]",
        { Length: > 0 and < 30 } when name.All(char.IsAsciiLetter) => $".{name}",
        _ => $"[{UserText.Quote(name)}]",
    };

    /// <summary>A member of an object. One that is null counts as left out.</summary>
    public JsonField? this[string member] =>
        element.ValueKind == JsonValueKind.Object && element.TryGetProperty(member, out var value) && value.ValueKind != JsonValueKind.Null
            ? new JsonField(input, value, this, member)
            : null;

    public JsonField this[int position] => new(input, element[position], this, index: position);

    public void Report(string? cause)
    {
        if (cause is not null)
        {
            Errors.Add(Place, cause);
        }
    }

    /// <summary>Requires an object with all the first fields, and none beyond the second.</summary>
    public void RequireFields(string[] required, string[] optional)
    {
        HashSet<string>? meant = null;
        foreach (var (member, value) in Members())
        {
            if (!required.Contains(member) && !optional.Contains(member))
            {
                string[] known = [.. required, .. optional];
                value.Report(UserText.Unknown("field", member, known));
                (meant ??= []).Add(UserText.Nearest(member, known) ?? member);
            }
        }

        foreach (var member in required)
        {
            if (element.ValueKind == JsonValueKind.Object && this[member] is null && meant?.Contains(member) != true)
            {
                Report($"\"{member}\" is missing");
            }
        }
    }

    public IEnumerable<(string Name, JsonField Value)> Members()
    {
        if (!Is(JsonValueKind.Object, "an object in { }"))
        {
            yield break;
        }

        var seen = new HashSet<string>();
        foreach (var property in element.EnumerateObject())
        {
            var member = property.Name;
            var value = new JsonField(input, property.Value, this, member);
            if (seen.Add(member))
            {
                yield return (member, value);
            }
            else
            {
                value.Report($"{UserText.Quote(member)} is repeated");
            }
        }
    }

    public IEnumerable<JsonField> Items(string things, int limit) =>
        !Is(JsonValueKind.Array, "a list in [ ]") ? []
        : element.GetArrayLength() > limit ? throw InputErrors.TooMany(Place, things, limit)
        : element.EnumerateArray().Select((item, position) => new JsonField(input, item, this, index: position));

    public string? Text() => Is(JsonValueKind.String, "text in quotes") ? element.GetString() : null;

    public double? Number() => Is(JsonValueKind.Number, "a number") ? element.GetDouble() : null;

    public long? Whole(long least, long most)
    {
        if (!Is(JsonValueKind.Number, "a whole number"))
        {
            return null;
        }

        var fits = element.TryGetDecimal(out var value) && decimal.IsInteger(value) && value >= least && value <= most;
        Report(fits ? null : $"{UserText.Excerpt(element.GetRawText())} is not a whole number, or is too large");
        return fits ? (long)value : null;
    }

    /// <summary>Any whole number; the validator knows its range.</summary>
    public int? Count() => (int?)Whole(int.MinValue, int.MaxValue);

    public List<string> Texts(string things, int limit) => [.. Items(things, limit).Select(item => item.Text() ?? "")];

    public bool? Flag() => element.ValueKind == JsonValueKind.True ? true : Is(JsonValueKind.False, "true or false") ? false : null;

    public SimTime? Time(double largest = SimTime.MaxUnits)
    {
        if (Number() is not { } units)
        {
            return null;
        }

        var cause = InputValues.CheckTime(units, largest);
        Report(cause);
        return cause is null ? SimTime.FromUnits(units) : null;
    }

    private bool Is(JsonValueKind kind, string wanted)
    {
        if (element.ValueKind != kind)
        {
            Report($"must be {wanted}, but is " + element.ValueKind switch
            {
                JsonValueKind.Object => "an object",
                JsonValueKind.Array => "a list",
                JsonValueKind.String => $"the text {UserText.Quote(element.GetString())}",
                _ => UserText.Excerpt(element.GetRawText()),
            });
        }

        return element.ValueKind == kind;
    }
}
