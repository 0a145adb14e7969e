namespace AdsPipeline.Engine.Downloads;

/// <summary>The server has no such file or layer. That is an error unless it is for a year that may be yet to come.</summary>
/// <param name="message">Follows the address in a sentence, as "was not found (404)" does.</param>
/// <param name="status">The HTTP status, where that is what said so.</param>
/// <param name="remedy">A sentence for the user, in place of the usual one.</param>
internal sealed class NotPublishedException(string message, int? status = null, string? remedy = null) : Exception(message)
{
    public int? Status => status;

    public string Remedy => remedy ?? "Check the address, and that it has been published.";
}
