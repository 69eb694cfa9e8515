using System.Text.Json;
using PetNMA.Simulation.Shops;

namespace PetNMA.Server.Access;

/// <summary>Reads <c>keys.json</c>. A misspelt field is an error, since passing over it could leave the server open.</summary>
internal static class KeyFile
{
    private const int LargestBytes = 1024 * 1024;

    private static readonly string[] Fields = [KeySetting.OperatorKey, KeySetting.ViewerKey, KeySetting.Operators];
    private static readonly JsonDocumentOptions Lenient = new() { AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip };

    /// <summary>No file gives no keys.</summary>
    public static List<KeySetting> Read(string path)
    {
        try
        {
            if (new FileInfo(path) is not { Exists: true } file)
            {
                return [];
            }

            using var document = file.Length <= LargestBytes ? JsonDocument.Parse(File.ReadAllText(path), Lenient) : throw InputErrors.TooMany(path, "bytes", LargestBytes);
            return KeysOf(document.RootElement, path);
        }
        catch (JsonException damage)
        {
            // The parser's own message may quote a key.
            throw InputErrors.Only(path, $"line {damage.LineNumber + 1} is not valid JSON");
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException or InvalidOperationException)
        {
            throw InputErrors.Only(path, $"cannot be read: {failure.Message}");
        }
    }

    private static List<KeySetting> KeysOf(JsonElement root, string path)
    {
        var (keys, errors) = (new List<KeySetting>(), new InputErrors());
        foreach (var field in Members(root, path))
        {
            switch (Array.Find(Fields, known => known.Equals(field.Name, StringComparison.OrdinalIgnoreCase)))
            {
                case KeySetting.Operators:
                    Members(field.Value, $"{path}: {KeySetting.Operators}").ForEach(named => Take($"{KeySetting.Operators}:{named.Name}", named.Value));
                    break;
                case { } name:
                    Take(name, field.Value);
                    break;
                default:
                    errors.Add(path, UserText.Unknown("field", field.Name, Fields));
                    break;
            }
        }

        errors.ThrowIfAny();
        return keys;

        List<JsonProperty> Members(JsonElement value, string place) =>
            value.ValueKind == JsonValueKind.Object ? [.. value.EnumerateObject()] : throw InputErrors.Only(place, "is not a JSON object");

        void Take(string name, JsonElement value)
        {
            var key = new KeySetting(name, value.ValueKind == JsonValueKind.String ? value.GetString() : null, $"{path}: {UserText.Printable(name)}");
            var problem = value.ValueKind is not (JsonValueKind.String or JsonValueKind.Null) ? "is not text"
                : keys.Exists(other => other.Name.Equals(name, StringComparison.OrdinalIgnoreCase)) ? "is given more than once"
                : key.Problem;
            keys.Add(key);
            if (problem is not null)
            {
                errors.Add(key.Place, problem);
            }
        }
    }
}
