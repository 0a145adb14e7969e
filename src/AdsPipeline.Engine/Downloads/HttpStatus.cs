namespace AdsPipeline.Engine.Downloads;

/// <summary>What the status of a response without data means for a download.</summary>
internal static class HttpStatus
{
    public static bool IsPassing(int status) => status is 202 or 408 or 425 or 429 or >= 500;

    // The reason phrase is the server's own text and may echo the request, so only the code is reported.
    public static string Answer(HttpResponseMessage response) =>
        $"the server answered {(int)response.StatusCode} ({response.StatusCode})";

    public static Exception Refusal(DownloadRequest request, HttpResponseMessage response, TimeProvider clock)
    {
        var status = (int)response.StatusCode;
        var asked = response.Headers.RetryAfter;
        var wait = asked?.Delta ?? (asked?.Date - (response.Headers.Date ?? clock.GetUtcNow()));
        return status switch
        {
            202 => new PassingFaultException("the server is still preparing the file (202)", wait) { IsPreparing = true },
            _ when IsPassing(status) => new PassingFaultException(Answer(response), wait),
            404 or 410 => new NotPublishedException($"was not found ({status})", status),
            // S3 says this of a missing key, unless the caller may list the bucket.
            403 when !request.Required => new NotPublishedException("is missing or not open to you (403)", status),
            401 or 403 or 407 => new InputException($"{request}: {Answer(response)}. Check the address and its credentials."),
            _ => new InputException($"{request}: {Answer(response)}. Check the address."),
        };
    }
}
