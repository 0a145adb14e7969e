using System.Text.RegularExpressions;

namespace AdsPipeline.Engine.Querying;

/// <summary>Splits SQL, and the names of types, without being misled by what is in quotes or comments.</summary>
internal static partial class SqlText
{
    /// <summary>Each without its leading comments.</summary>
    public static List<string> Statements(string sql) =>
        [.. Split(sql, ";").Select(statement => LeadingComments().Replace(statement, "")).Where(statement => statement.Length > 0)];

    /// <summary>The parts between the separators that are outside all brackets.</summary>
    public static List<string> Split(string text, string separator)
    {
        var parts = new List<string>();
        var start = 0;
        var depth = 0;
        foreach (var token in Tokens().Matches(text).Cast<Match>())
        {
            depth += token.Value switch { "(" => 1, ")" => -1, _ => 0 };
            if (depth == 0 && token.Value == separator)
            {
                parts.Add(text[start..token.Index].Trim());
                start = token.Index + 1;
            }
        }

        return [.. parts, text[start..].Trim()];
    }

    [GeneratedRegex(
        """
        \b[eE]'(\\.|''|[^'\\])*' | '[^']*' | "[^"]*"  # Quotes
        | (?<!\w)(?<tag>\$\w*\$) .*? \k<tag>
        | --[^\n]* | /\* .*? \*/                      # Comments
        | [(),;]
        """,
        RegexOptions.IgnorePatternWhitespace | RegexOptions.Singleline)]
    private static partial Regex Tokens();

    [GeneratedRegex(@"^(\s|--[^\n]*|/\*.*?\*/)+", RegexOptions.Singleline)]
    private static partial Regex LeadingComments();
}
