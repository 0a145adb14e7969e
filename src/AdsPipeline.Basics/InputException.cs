namespace AdsPipeline;

/// <summary>
/// Bad configuration or input, which the user can mend: the message names the file, the place and the remedy.
/// The program prints it without a stack trace and exits 2.
/// </summary>
public class InputException(string message, Exception? cause = null) : Exception(message, cause);
