using System.Text.RegularExpressions;
using AdsPipeline.Engine;

namespace AdsPipeline.Setup;

/// <summary>Keeps users' text as text in the YAML that we write.</summary>
internal static partial class YamlText
{
    /// <summary>JSON strings are YAML strings.</summary>
    public static string Quoted(string text) => Plain().IsMatch(text) ? text : Json.Write(text);

    public static string List(IEnumerable<string> items) => $"[{string.Join(", ", items.Select(Quoted))}]";

    /// <summary>A line break would end the comment, and the rest would be read as settings.</summary>
    public static string Comment(string text) => $"# {LineBreak().Replace(text, " ")}";

    /// <summary>Lower-case words joined by underscores; empty if the text has none.</summary>
    public static string AsKey(string text) => NotInKeys().Replace(text.ToLowerInvariant(), "_").Trim('_');

    [GeneratedRegex(@"^(?!null$)[A-Za-z0-9_./][A-Za-z0-9_./*-]*\z", RegexOptions.IgnoreCase)]
    private static partial Regex Plain();

    [GeneratedRegex(@"[\p{Cc}\u2028\u2029]")]
    private static partial Regex LineBreak();

    [GeneratedRegex("[^a-z0-9]+")]
    private static partial Regex NotInKeys();
}
