#include "formats/aecg/conform.h"

#include "formats/aecg/build.h"
#include "formats/aecg/codes.h"
#include "formats/aecg/data-types.h"

typedef struct {
    xmlNode *holder; /* of the observations for what has no place; not in the document */
    guint kept;
} Pass;

static void conform(Pass *pass, xmlNode *node, const IsoAecgType *type);

/* Without their types, a validator takes these elements as they are. */
static void remove_types(xmlNode *node)
{
    if (node->type != XML_ELEMENT_NODE)
        return;
    if (iso_xml_attribute(node, "xsi:type"))
        iso_xml_set(node, "type", iso_xml_attribute(node, "xsi:type"));
    iso_xml_set(node, "xsi:type", NULL);
    for (xmlNode *child = node->children; child; child = child->next)
        remove_types(child);
}

/* A new observation's empty value; its text says where the content stood. */
static xmlNode *add_kept(Pass *pass, const xmlNode *parent, const char *attribute)
{
    g_autoptr(GString) path = g_string_new(NULL);
    xmlNode *observation =
        iso_aecg_add_coded(pass->holder, "controlVariable/relatedObservation", ISO_AECG_KEPT);

    for (; parent && parent->type == XML_ELEMENT_NODE; parent = parent->parent)
        g_string_prepend_c(g_string_prepend(path, (const char *)parent->name), '/');
    if (attribute)
        g_string_append_printf(path, "/@%s", attribute);
    iso_xml_set_text(iso_xml_add(observation, "text"), path->str);
    pass->kept++;
    return iso_xml_add(observation, "value");
}

static void keep_node(Pass *pass, const xmlNode *parent, xmlNode *node)
{
    xmlUnlinkNode(node);
    remove_types(node);
    xmlAddChild(add_kept(pass, parent, NULL), node);
}

static const char *value_of(const xmlAttr *attribute)
{
    return attribute->children ? (const char *)attribute->children->content : "";
}

static gboolean is_allowed(const xmlAttr *attribute, const IsoAecgType *type)
{
    const char *name = (const char *)attribute->name;

    for (const IsoAecgAttribute *rule = type->attributes; rule && rule->name; rule++) {
        if (strcmp(rule->name, name) == 0)
            return *value_of(attribute) && (!rule->is_valid || rule->is_valid(value_of(attribute)));
    }
    return g_str_has_prefix(name, "xmlns") ||
           (strcmp(name, "xsi:type") == 0 && iso_aecg_find_data_type(value_of(attribute)) == type);
}

/* Empty, or one of the attributes that only repeat what the schema fixes. */
static gboolean says_nothing(const xmlAttr *attribute, const IsoAecgType *type)
{
    static const char *const fixed[] = {"classCode",
                                        "moodCode",
                                        "typeCode",
                                        "determinerCode",
                                        "contextControlCode",
                                        "type",
                                        "contextConductionInd",
                                        "xsi:type",
                                        NULL};
    const char *name = (const char *)attribute->name;

    return !*value_of(attribute) || g_strv_contains(fixed, name) ||
           (type == &iso_aecg_time_type && strcmp(name, "unit") == 0);
}

static void conform_attributes(Pass *pass, xmlNode *node, const IsoAecgType *type)
{
    for (xmlAttr *attribute = node->properties, *next; attribute; attribute = next) {
        next = attribute->next;
        if (is_allowed(attribute, type))
            continue;
        if (says_nothing(attribute, type)) {
            xmlRemoveProp(attribute);
            continue;
        }

        g_autofree char *name = g_strdup((const char *)attribute->name);
        g_autofree char *value = g_strdup(value_of(attribute));
        g_autofree char *time = iso_stamp_format(iso_stamp_parse(value), 0);
        xmlRemoveProp(attribute);
        iso_xml_set_text(add_kept(pass, node, name), value);
        /* What Isoline read from it must still be read. */
        if (strcmp(name, "value") == 0 && time)
            iso_xml_set(node, "value", time);
        if (type == &iso_aecg_code_type && strcmp(name, "code") == 0 &&
            !xmlHasProp(node, BAD_CAST "displayName"))
            iso_xml_set(node, "displayName", value);
    }
}

static const IsoAecgChild *find_rule(const IsoAecgType *type, const xmlNode *child)
{
    for (const IsoAecgChild *rule = type->children; rule && rule->name; rule++) {
        if (iso_xml_is(child, rule->name) && !iso_xml_attribute(child, "xmlns"))
            return rule;
    }
    return NULL;
}

/* An interval has two of low, width and high, or a centre with at most a width. */
static gboolean is_one_too_many(const xmlNode *child)
{
    int ends = !!iso_xml_find(child->parent, "low") + !!iso_xml_find(child->parent, "high");
    return iso_xml_is(child, "center") ? ends > 0 : iso_xml_is(child, "width") && ends == 2;
}

static gboolean has_place(const xmlNode *child, const IsoAecgType *type)
{
    const IsoAecgChild *rule = find_rule(type, child);

    if (child->type == XML_TEXT_NODE)
        return type->has_text &&
               (!type->is_valid_text || type->is_valid_text((const char *)child->content));
    if (!rule || rule->occurrence & ISO_AECG_REPEATED)
        return rule != NULL;
    return iso_xml_find(child->parent, rule->name) == child && !is_one_too_many(child);
}

static gboolean fits(const xmlNode *node, const IsoAecgType *type)
{
    for (const xmlAttr *attribute = node->properties; attribute; attribute = attribute->next) {
        if (!is_allowed(attribute, type) && !says_nothing(attribute, type))
            return FALSE;
    }
    for (const xmlNode *child = node->children; child; child = child->next) {
        if (!has_place(child, type) ||
            (child->type == XML_ELEMENT_NODE && !fits(child, find_rule(type, child)->type)))
            return FALSE;
    }
    return TRUE;
}

static void conform_value(Pass *pass, xmlNode *node)
{
    const char *stated = iso_xml_attribute(node, "xsi:type");
    const char *name = stated ? stated : iso_xml_attribute(node, "type");
    const IsoAecgType *type = iso_aecg_find_data_type(name);

    if (!type || !fits(node, type)) {
        remove_types(node);
        return;
    }
    if (!stated)
        iso_xml_set(node, "xsi:type", name);
    conform(pass, node, type);
}

static void conform_child(Pass *pass, xmlNode *node, const IsoAecgChild *rule)
{
    const IsoAecgChild inner[] = {{rule->inner, rule->type, ISO_AECG_REQUIRED}, {NULL}};
    const IsoAecgType wrapper = {inner};

    if (rule->inner)
        conform(pass, node, &wrapper);
    else if (rule->type == &iso_aecg_any_type)
        conform_value(pass, node);
    else
        conform(pass, node, rule->type);
}

/* Where a wrapper holds several, all but the first get a new one after it. */
static void split_wrapper(xmlNode *wrapper, const char *inner)
{
    const xmlNode *first = iso_xml_find(wrapper, inner);

    for (xmlNode *node = wrapper->last, *previous; first && node != first; node = previous) {
        previous = node->prev;
        if (iso_xml_is(node, inner)) {
            xmlNode *own = xmlNewDocNode(wrapper->doc, NULL, wrapper->name, NULL);
            xmlUnlinkNode(node);
            xmlAddChild(xmlAddNextSibling(wrapper, own), node);
        }
    }
}

/* Moves the children of each rule to the end in turn, which leaves them in the rules' order. */
static void sort_children(xmlNode *node, const IsoAecgType *type)
{
    for (const IsoAecgChild *rule = type->children; rule && rule->name; rule++) {
        xmlNode *first_moved = NULL;

        for (xmlNode *child = node->children, *next; child != first_moved && child; child = next) {
            next = child->next;
            if (!iso_xml_is(child, rule->name))
                continue;
            xmlUnlinkNode(child);
            xmlAddChild(node, child);
            first_moved = first_moved ? first_moved : child;
        }
        if (!first_moved && rule->occurrence & ISO_AECG_REQUIRED) {
            xmlNode *added = iso_xml_add(node, rule->name);
            iso_xml_set(added, "nullFlavor", rule->type->attributes && !rule->inner ? "NI" : NULL);
        }
    }
}

static void conform(Pass *pass, xmlNode *node, const IsoAecgType *type)
{
    if (node->children ||
        (node->properties && node->properties->next &&
         (iso_xml_attribute(node, "value") || iso_xml_attribute(node, "extension"))))
        iso_xml_set(node, "nullFlavor", NULL);
    conform_attributes(pass, node, type);
    for (xmlNode *child = node->children, *next; child; child = next) {
        const IsoAecgChild *rule = find_rule(type, child);

        if (rule && rule->inner && rule->occurrence & ISO_AECG_REPEATED)
            split_wrapper(child, rule->inner);
        next = child->next;
        if (!has_place(child, type))
            keep_node(pass, node, child);
    }
    if (!type->has_text)
        sort_children(node, type);
    for (xmlNode *child = node->children; child; child = child->next) {
        if (child->type == XML_ELEMENT_NODE)
            conform_child(pass, child, find_rule(type, child));
    }
}

guint iso_aecg_conform(xmlNode *root)
{
    Pass pass = {xmlNewDocNode(root->doc, NULL, BAD_CAST "kept", NULL)};

    conform(&pass, root, &iso_aecg_document_type);
    while (pass.holder->children) {
        xmlNode *wrapper = pass.holder->children;
        xmlUnlinkNode(wrapper);
        xmlAddChild(root, wrapper);
    }
    xmlFreeNode(pass.holder);
    sort_children(root, &iso_aecg_document_type);
    return pass.kept;
}
