using System.Text;

namespace PetNMA.Server.Integrations.Mqtt;

/// <summary>The server's own topics. An id is always one level, in which what MQTT reserves or forbids is percent-encoded.</summary>
internal sealed class Topics(string prefix)
{
    public const string Report = "report";
    public const string State = "state";

    public string Prefix => prefix;

    public string Presence => $"{prefix}/status";

    public static bool IsPrefix(string text) => text is [not '$', ..] && IsAllowed(text) && !text.AsSpan().ContainsAny('+', '#');

    /// <summary>A broker may hang up on a topic with a control character or a Unicode non-character.</summary>
    public static bool IsAllowed(string text) => text.EnumerateRunes().All(IsAllowed);

    public static string Escape(string id) => string.Concat(id.EnumerateRunes().Select(letter =>
        letter.Value is '/' or '+' or '#' or '%' || !IsAllowed(letter) ? Uri.EscapeDataString(letter.ToString()) : letter.ToString()));

    public string Of(string run, string machine, string leaf) => $"{prefix}/{Escape(run)}/machines/{Escape(machine)}/{leaf}";

    public string All(string leaf) => $"{prefix}/+/machines/+/{leaf}";

    /// <summary>Null for any other topic.</summary>
    public (string Run, string Machine)? Parse(string topic, string leaf) =>
        topic.StartsWith($"{prefix}/", StringComparison.Ordinal) && topic[(prefix.Length + 1)..].Split('/') is [var run, "machines", var machine, var last] && last == leaf
            ? (Uri.UnescapeDataString(run), Uri.UnescapeDataString(machine))
            : null;

    private static bool IsAllowed(Rune letter) => !Rune.IsControl(letter) && letter.Value is not (>= 0xFDD0 and <= 0xFDEF) && (letter.Value & 0xFFFE) != 0xFFFE;
}
