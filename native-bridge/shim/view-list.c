#include "view-list.h"

View* views;

View* find_view(uint32_t id) {
  View* view = views;
  while (view && view->id != id) view = view->next;
  return view;
}
