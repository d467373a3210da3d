/* Start.exe (with -DSTART) and valuation.exe: both run the Python that lies beside them.

   It calls only Windows itself, so no C library is linked in. */
#include <windows.h>

#define LONGEST 32768 /* For a path, and for a command line. */

/* -I ignores any other Python's settings, and -B keeps Python from writing in its own folder. */
#ifdef START
#define ARGUMENTS L"\" -I -B -m valuation app --single --lang nl"
#else
#define ARGUMENTS L"\" -I -B -m valuation"
#endif

static WCHAR python[LONGEST + 64], command[3 * LONGEST];
static STARTUPINFOW startup;
static JOBOBJECT_EXTENDED_LIMIT_INFORMATION limits;

/* Only ASCII, which every console and every file shows alike. */
static void say(const char *words) {
    DWORD written;
    WriteFile(GetStdHandle(STD_ERROR_HANDLE), words, lstrlenA(words), &written, NULL);
}

/* The window of a double click closes with its program, and would take the error with it. */
static void end(DWORD code) {
    DWORD others[2], read;
    BOOL closes = GetConsoleProcessList(others, 2) == 1;
#ifdef START
    closes = TRUE;
#endif
    if (closes && code != 0 && code != 130 && code != STATUS_CONTROL_C_EXIT) {
        say("\r\nDruk op Enter om dit venster te sluiten.\r\n");
        ReadFile(GetStdHandle(STD_INPUT_HANDLE), command, 2, &read, NULL);
    }
    ExitProcess(code);
}

/* With any other code, Python may have failed before the program could say why. */
static BOOL is_explained(DWORD code) {
#ifndef START
    if (code == 1) return TRUE; /* A check that does not hold. */
#endif
    return code == 0 || code == 2 || code == 130 || code == STATUS_CONTROL_C_EXIT;
}

/* Ctrl+C reaches Python too, which stops in its own time. */
static BOOL WINAPI wait_for_python(DWORD event) { return event == CTRL_C_EVENT; }

static const WCHAR *after_the_program(const WCHAR *line) {
    BOOL is_quoted = FALSE;
    for (; *line && (is_quoted || (*line != L' ' && *line != L'\t')); line++) {
        if (*line == L'"') is_quoted = !is_quoted;
    }
    return line;
}

void begin(void) {
    DWORD length = GetModuleFileNameW(NULL, python, LONGEST), code = 1;
    while (length && python[length - 1] != L'\\') length--;
    lstrcpyW(python + length, L"programma\\python.exe");
    if (GetFileAttributesW(python) == INVALID_FILE_ATTRIBUTES) {
        /* Explorer unpacks only the file that was clicked. */
        say("Pak eerst het hele zip-bestand uit. De map \"programma\" staat niet naast dit bestand.\r\n"
            "Klik met de rechtermuisknop op het zip-bestand, kies \"Alles uitpakken\", en dubbelklik\r\n"
            "daarna op Start in de uitgepakte map.\r\n\r\n"
            "Unpack the whole zip file first, and then run Start in the unpacked folder.\r\n");
        end(1);
    }
#ifdef START
    SetConsoleTitleW(L"valuation");
    say("De app wordt gestart. De eerste keer kan dat een minuut duren.\r\n"
        "Daarna gaat uw browser vanzelf open.\r\n\r\n");
#endif
    lstrcpyW(command, L"\"");
    lstrcatW(command, python);
    lstrcatW(command, ARGUMENTS);
    lstrcatW(command, after_the_program(GetCommandLineW()));

    startup.cb = sizeof startup;
    startup.dwFlags = STARTF_USESTDHANDLES;
    startup.hStdInput = GetStdHandle(STD_INPUT_HANDLE);
    startup.hStdOutput = GetStdHandle(STD_OUTPUT_HANDLE);
    startup.hStdError = GetStdHandle(STD_ERROR_HANDLE);
    SetConsoleCtrlHandler(wait_for_python, TRUE);
    PROCESS_INFORMATION child;
    if (!CreateProcessW(python, command, NULL, NULL, TRUE, CREATE_SUSPENDED, NULL, NULL, &startup, &child)) {
        say("Windows staat niet toe dat \"programma\\python.exe\" start. Op een beheerde computer kan uw\r\n"
            "IT-afdeling dat toestaan; zie \"Lees mij\".\r\n\r\n"
            "Windows does not allow \"programma\\python.exe\" to start.\r\n");
        end(1);
    }
    /* Python ends with this program, but the browser that it opens does not. */
    HANDLE job = CreateJobObjectW(NULL, NULL);
    limits.BasicLimitInformation.LimitFlags =
        JOB_OBJECT_LIMIT_KILL_ON_JOB_CLOSE | JOB_OBJECT_LIMIT_SILENT_BREAKAWAY_OK;
    SetInformationJobObject(job, JobObjectExtendedLimitInformation, &limits, sizeof limits);
    AssignProcessToJobObject(job, child.hProcess);
    ResumeThread(child.hThread);
    WaitForSingleObject(child.hProcess, INFINITE);
    GetExitCodeProcess(child.hProcess, &code);
    if (!is_explained(code)) {
        say("\r\nHet programma is onverwacht gestopt. Misschien ontbreekt er een onderdeel: pak het\r\n"
            "zip-bestand dan opnieuw uit, in een lege map. Zie ook \"Lees mij\".\r\n\r\n"
            "The program stopped unexpectedly. If a part is missing, unpack the zip file again.\r\n");
    }
    end(code);
}
