/* The platform services that Ultralight calls: files, the log and the clipboard. Node supplies their content. */
#pragma once

void install_services(void);
