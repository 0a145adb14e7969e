using System.IO.Hashing;
using System.Text;
using System.Text.Json;
using Fastenshtein;

namespace AdsPipeline.Engine;

/// <summary>The spellings of a name in settings, tables and files.</summary>
internal static class Names
{
    private const int MaxFileName = 80;

    /// <summary>AreaHa becomes area_ha.</summary>
    public static string Snake(string pascal) => JsonNamingPolicy.SnakeCaseLower.ConvertName(pascal);

    /// <summary>A user's text as one safe part of a path. Plain names are kept; any other gets a hash, so that no two meet.</summary>
    public static string ForFile(string text)
    {
        var plain = string.Concat(text.Select(letter => char.IsAsciiLetterOrDigit(letter) || letter is '_' or '-' ? letter : '_'));
        return plain == text && text.Length is > 0 and <= MaxFileName && !(OperatingSystem.IsWindows() && IsDeviceName(text))
            ? text
            : $"{plain[Math.Max(0, plain.Length - MaxFileName)..].Trim('_', '-')}_{XxHash32.HashToUInt32(Encoding.UTF8.GetBytes(text)):x8}";
    }

    /// <summary>Windows takes a file named so, with any ending, for a device.</summary>
    public static bool IsDeviceName(string name) =>
        name.ToUpperInvariant() is "CON" or "PRN" or "AUX" or "NUL" or ['C', 'O', 'M', >= '0' and <= '9'] or ['L', 'P', 'T', >= '0' and <= '9'];

    /// <param name="what">What the names are of, in the plural.</param>
    public static void RequireDistinct(IEnumerable<string> names, string what)
    {
        var seen = new HashSet<string>(StringComparer.OrdinalIgnoreCase);
        foreach (var name in names)
        {
            if (!seen.Add(name))
            {
                throw new InputException($"Two {what} are named '{name}'. Rename the one that you added.");
            }
        }
    }

    /// <summary>"Did you mean 'x'?" where one choice is close, and otherwise the whole list.</summary>
    public static string Suggest(string typed, IEnumerable<string> choices)
    {
        var all = choices.ToList();
        var lower = typed.ToLowerInvariant();
        int Distance(string choice) =>
            choice.StartsWith(lower + "_", StringComparison.Ordinal) ? 1 : Levenshtein.Distance(lower, choice.ToLowerInvariant());
        return all.MinBy(Distance) is { } nearest && Distance(nearest) <= Math.Max(2, nearest.Length / 3)
            ? $"Did you mean '{nearest}'?"
            : $"The choices are {string.Join(", ", all)}.";
    }
}
