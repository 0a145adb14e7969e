using System.Text.Json;
using System.Text.RegularExpressions;
using System.Web;
using System.Xml;
using System.Xml.Linq;

namespace AdsPipeline.Engine.Downloads;

internal enum ErrorKind
{
    /// <summary>The request is wrong, and will be so again.</summary>
    Lasting,
    Passing,
    Preparing,
    Absent,
    Credentials,
}

/// <summary>
/// A body that reports an error instead of holding data. ArcGIS and many a WFS send theirs with status 200,
/// and S3 tells a missing key from bad credentials only here.
/// </summary>
/// <param name="Text">The server's own words, without the address's secrets.</param>
internal sealed partial record ErrorReply(ErrorKind Kind, string Text)
{
    public const int MaxBytes = 1 << 16;

    private const int MaxTextLength = 300;
    private const int ShortestSecret = 6;

    private static readonly string[] PlainParameters = ["where", "typeName", "typeNames", "request", "cql_filter", "sortBy"];

    private static readonly string[] PreparingStates =
        ["Pending", "InProgress", "Processing", "PagingData", "ConvertingData", "ExportingData", "ExportChanges", "ExportAttachments"];

    public bool IsPassing => Kind is ErrorKind.Passing or ErrorKind.Preparing;

    public bool IsAboutCredentials => Kind == ErrorKind.Credentials;

    /// <summary>Null if the file is anything else.</summary>
    public static ErrorReply? In(string path, Uri url) =>
        new FileInfo(path).Length > MaxBytes ? null : Parse(File.ReadAllText(path), url);

    public static ErrorReply? Parse(string body, Uri url)
    {
        try
        {
            var text = body.TrimStart('\uFEFF').Trim();
            var found = text.StartsWith('{') ? OfJson(text) : text.StartsWith('<') ? OfXml(text) : null;
            return found is null ? null : found with { Text = WithoutSecrets(found.Text, url) };
        }
        catch (Exception error) when (error is JsonException or XmlException)
        {
            return null;
        }
    }

    public PassingFaultException ToPassingFault() => Kind == ErrorKind.Preparing
        ? new("the server is still preparing the file") { IsPreparing = true }
        : new($"the server reported an error ({Text})");

    public Exception ToRefusal(DownloadRequest request) => Kind switch
    {
        ErrorKind.Passing or ErrorKind.Preparing => ToPassingFault(),
        ErrorKind.Absent => new NotPublishedException($"was not found ({Text})"),
        ErrorKind.Credentials =>
            new InputException($"{request}: the server refused ({Text}). Check the address and its credentials."),
        _ => new InputException($"{request}: the server reported an error ({Text}). Check the address, and any filter in it."),
    };

    private static ErrorReply? OfJson(string json)
    {
        using var document = JsonDocument.Parse(json);
        var root = document.RootElement;
        static string Member(JsonElement parent, string name) =>
            parent.ValueKind == JsonValueKind.Object && parent.TryGetProperty(name, out var member) ? member.ToString() : "";

        if (Member(root, "features") != "" || Member(root, "type") != "")
        {
            return null;
        }

        var status = Member(root, "status");
        if (PreparingStates.Contains(status, StringComparer.OrdinalIgnoreCase))
        {
            return new(ErrorKind.Preparing, status);
        }

        if (!root.TryGetProperty("error", out var error) || error.ValueKind is not (JsonValueKind.Object or JsonValueKind.String))
        {
            var hasFailed = status.ToUpperInvariant() is "FAILED" or "ERROR";
            return hasFailed ? new(ErrorKind.Passing, $"{status} {Member(root, "message")}{Member(root, "messages")}") : null;
        }

        var code = Member(error, "code");
        var message = error.ValueKind == JsonValueKind.String ? error.ToString() : Member(error, "message");
        var details = Member(error, "details").Trim('[', ']', '"', ' ', '\r', '\n');
        var kind = code switch
        {
            "401" or "403" or "498" or "499" => ErrorKind.Credentials,
            _ when code == "404" || NoSuchService().IsMatch(message) => ErrorKind.Absent,
            "408" or "429" or ['5', _, _] => ErrorKind.Passing,
            _ => ErrorKind.Lasting,
        };
        return new(kind, $"{code} {message} {(details == message ? "" : details)}");
    }

    private static ErrorReply? OfXml(string xml)
    {
        using var reader = XmlReader.Create(new StringReader(xml), new() { DtdProcessing = DtdProcessing.Ignore, XmlResolver = null });
        reader.MoveToContent();
        if (reader.LocalName is not ("ExceptionReport" or "ServiceExceptionReport" or "Error"))
        {
            return null;
        }

        var root = XElement.Load(reader);
        if (root.Name.LocalName != "Error")
        {
            return new(ErrorKind.Lasting, string.Join(' ', root.DescendantNodes().OfType<XText>().Select(text => text.Value)));
        }

        // Only the code of an S3 error is kept, since the rest echoes the signature.
        var code = root.Element("Code")?.Value ?? "";
        var hasExpired = root.Element("Message")?.Value.Contains("expired", StringComparison.OrdinalIgnoreCase) == true;
        var isAbsent = code is "AccessDenied" or "NoSuchKey" or "BlobNotFound" && !hasExpired;
        return new(isAbsent ? ErrorKind.Absent : ErrorKind.Credentials, hasExpired ? $"{code}: expired" : code);
    }

    private static string WithoutSecrets(string text, Uri url)
    {
        var secrets = url.Query.TrimStart('?').Split('&')
            .Select(parameter => parameter.Split('=', 2))
            .Where(parameter => !PlainParameters.Contains(parameter[0], StringComparer.OrdinalIgnoreCase))
            .Select(parameter => parameter[^1])
            .Append(url.UserInfo.Split(':', 2)[^1])
            .SelectMany(value => new[] { value, HttpUtility.UrlDecode(value) })
            .Where(value => value.Length >= ShortestSecret);
        var hidden = secrets.Aggregate(Redaction.Within(text), (sofar, secret) => sofar.Replace(secret, "***", StringComparison.Ordinal));
        var line = Blanks().Replace(hidden, " ").Trim().TrimEnd('.');
        return line.Length > MaxTextLength ? line[..MaxTextLength] + "..." : line;
    }

    // ArcGIS says these with the code 400 or 500.
    [GeneratedRegex("^Invalid URL|^Service .*not found|^Item does not exist", RegexOptions.IgnoreCase)]
    private static partial Regex NoSuchService();

    [GeneratedRegex(@"[\s\p{Cc}]+")]
    private static partial Regex Blanks();
}
