using System.Net.Http.Headers;

namespace AdsPipeline.Engine.Downloads;

/// <summary>What a server said to identify one edition of a file (RFC 9110, section 8.8).</summary>
internal sealed record Validators(string? ETag, DateTimeOffset? LastModified)
{
    /// <summary>The If-Range condition, or null if nothing is strong enough to join two transfers by.</summary>
    public RangeConditionHeaderValue? IfRange() =>
        EntityTagHeaderValue.TryParse(ETag, out var tag) && !tag.IsWeak ? new(tag) : LastModified is { } time ? new(time) : null;

    public static Validators Of(HttpResponseMessage response)
    {
        // A file served in the second that it was written can change again without its date changing.
        var modified = response.Content.Headers.LastModified;
        return new(response.Headers.ETag?.ToString(), modified >= response.Headers.Date ? null : modified);
    }

    /// <summary>Asks the server to answer 304 if it still has this edition.</summary>
    public void AddConditions(HttpRequestHeaders headers)
    {
        if (EntityTagHeaderValue.TryParse(ETag, out var tag))
        {
            headers.IfNoneMatch.Add(tag);
        }
        else
        {
            headers.IfModifiedSince = LastModified;
        }
    }

    public bool IsContradictedBy(HttpResponseMessage response) =>
        (ETag is not null && response.Headers.ETag is { } tag && tag.ToString() != ETag)
        || (LastModified is not null && response.Content.Headers.LastModified is { } time && time != LastModified);
}
