using System.Text.RegularExpressions;

namespace AdsPipeline.Engine.Downloads;

/// <summary>Removes credentials from addresses. No list of token names is complete, so every query value but a year is hidden.</summary>
internal static partial class Redaction
{
    public static string Of(Uri url) =>
        url.GetComponents(UriComponents.SchemeAndServer | UriComponents.Path, UriFormat.UriEscaped) + HideQuery(url.Query);

    /// <summary>Redacts one address as typed, even if it is a template or too malformed to parse.</summary>
    public static string OfAddress(string address)
    {
        var start = address.IndexOf("://", StringComparison.Ordinal) is >= 0 and var scheme ? scheme + 3 : 0;
        var (prefix, rest) = (address[..start], address[start..]);

        // An unescaped password can hold any character, so unless the address opens with a plain host, all before the last @ goes.
        rest = HostFirst().IsMatch(rest) ? rest : rest[(rest.LastIndexOf('@') + 1)..];
        rest = rest.Split('#')[0];
        return rest.IndexOf('?') is >= 0 and var query ? prefix + rest[..query] + HideQuery(rest[query..]) : prefix + rest;
    }

    /// <summary>Redacts every address in a message.</summary>
    public static string Within(string text) => Address().Replace(text, match => OfAddress(match.Value));

    private static string HideQuery(string query) => query.Length <= 1 ? "" : "?" + string.Join('&', query[1..].Split('&').Select(Hide));

    private static string Hide(string parameter) => parameter.Split('=', 2) switch
    {
        [_, var value] when Year().IsMatch(value) => parameter,
        [var name, var value] when value.Trim('=').Length > 0 => name + "=***",
        _ => "***",
    };

    [GeneratedRegex(@"^(?:(?:19|20)[0-9]{2}|\{year\})$")]
    private static partial Regex Year();

    [GeneratedRegex(@"^[^:@/?#]*(?::[0-9]+)?(?:[/?#]|$)")]
    private static partial Regex HostFirst();

    [GeneratedRegex(@"\b[a-zA-Z][a-zA-Z0-9+]*://[^\s""]*[^\s""'.,:;)]")]
    private static partial Regex Address();
}
