using System.Collections.Concurrent;
using System.Globalization;
using System.Text;
using DuckDB.NET.Data;

namespace AdsPipeline.Engine.Tabular;

/// <summary>One spelling for text that looks the same, so that a pasted name does not become a second name.</summary>
internal static class PlainText
{
    private static readonly ConcurrentDictionary<string, string> Composed = new();

    // The program carries no ICU, without which string.Normalize does nothing.
    private static readonly Lazy<DuckDBConnection> Normaliser = new(() =>
    {
        var connection = new DuckDBConnection("DataSource=:memory:;autoinstall_known_extensions=false;threads=1");
        connection.Open();
        return connection;
    });

    /// <summary>
    /// Trimmed, with single ordinary spaces, no invisible marks, and accents joined to their letters.
    /// </summary>
    public static string Of(string text)
    {
        if (Ascii.IsValid(text) && !text.Contains("  ", StringComparison.Ordinal))
        {
            return text.Trim();
        }

        var plain = new StringBuilder(text.Length);
        var hasLooseAccent = false;
        foreach (var letter in text)
        {
            var kind = char.GetUnicodeCategory(letter);
            hasLooseAccent |= kind == UnicodeCategory.NonSpacingMark;
            if (kind == UnicodeCategory.SpaceSeparator)
            {
                plain.Append(plain.Length > 0 && plain[^1] == ' ' ? "" : " ");
            }
            else if (letter is not ('\u00AD' or '\u200B' or '\u200E' or '\u200F' or '\u2060' or '\uFEFF'))
            {
                plain.Append(letter);
            }
        }

        var trimmed = plain.ToString().Trim();
        return hasLooseAccent ? Composed.GetOrAdd(trimmed, Compose) : trimmed;
    }

    private static string Compose(string text)
    {
        lock (Normaliser)
        {
            using var command = Normaliser.Value.CreateCommand();
            command.CommandText = "SELECT nfc_normalize(?)";
            command.Parameters.Add(new DuckDBParameter(string.Concat(text.EnumerateRunes())));
            return (string)command.ExecuteScalar()!;
        }
    }
}
