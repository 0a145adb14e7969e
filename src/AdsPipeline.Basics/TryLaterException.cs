namespace AdsPipeline;

/// <summary>
/// A passing fault, such as a server that is down or a locked database: the same command may succeed later.
/// The program prints it without a stack trace and exits 75.
/// </summary>
public sealed class TryLaterException(string message, Exception? cause = null) : Exception(message, cause);
