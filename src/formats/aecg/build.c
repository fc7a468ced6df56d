#include "formats/aecg/build.h"

#include "base/text.h"
#include "formats/aecg/codes.h"

#define HL7_NAMESPACE "urn:hl7-org:v3"
#define INSTANCE_NAMESPACE "http://www.w3.org/2001/XMLSchema-instance"

enum {
    QUANTITY_DIGITS = 15,
};

static const char *namespace_of(const xmlNode *node, const xmlNode *root)
{
    gboolean is_own = !node->ns || (root->ns && xmlStrEqual(node->ns->href, root->ns->href));
    return is_own || !node->ns->href ? HL7_NAMESPACE : (const char *)node->ns->href;
}

static void copy_attribute(xmlNode *to, const xmlAttr *attribute)
{
    const char *name = (const char *)attribute->name;
    const char *value = attribute->children ? (const char *)attribute->children->content : "";
    const xmlNs *space = attribute->ns;
    gboolean is_instance = space && xmlStrEqual(space->href, BAD_CAST INSTANCE_NAMESPACE);

    if ((is_instance && strcmp(name, "type") == 0) || strcmp(name, "xsi:type") == 0) {
        iso_xml_set(to, "xsi:type", strchr(value, ':') ? strchr(value, ':') + 1 : value);
    } else if (space && space->prefix && !is_instance) {
        g_autofree char *declaration = g_strconcat("xmlns:", space->prefix, NULL);
        g_autofree char *qualified = g_strconcat((const char *)space->prefix, ":", name, NULL);
        iso_xml_set(to, declaration, (const char *)space->href);
        iso_xml_set(to, qualified, value);
    } else if (!is_instance) {
        g_autofree char *plain = g_strdelimit(g_strdup(name), ":", '_');
        iso_xml_set(to, plain, value);
    }
}

static void copy_content(xmlNode *to, const xmlNode *from, const xmlNode *root,
                         gboolean *had_comments)
{
    for (const xmlAttr *attribute = from->properties; attribute; attribute = attribute->next)
        copy_attribute(to, attribute);
    for (const xmlNode *child = from->children; child; child = child->next) {
        if (child->type == XML_ELEMENT_NODE) {
            g_autofree char *name = g_strdelimit(g_strdup((const char *)child->name), ":", '_');
            xmlNode *copy = iso_xml_add(to, name);
            if (strcmp(namespace_of(child, root), namespace_of(from, root)) != 0)
                iso_xml_set(copy, "xmlns", namespace_of(child, root));
            copy_content(copy, child, root, had_comments);
        } else if (child->type == XML_TEXT_NODE && !xmlIsBlankNode(child)) {
            xmlAddChild(to, xmlNewDocText(to->doc, child->content));
        } else if (child->type == XML_COMMENT_NODE) {
            *had_comments = TRUE;
        }
    }
}

xmlDoc *iso_aecg_new_document(const xmlNode *source, gboolean *had_comments)
{
    xmlDoc *document = xmlNewDoc(BAD_CAST "1.0");
    xmlNode *root = xmlNewDocNode(document, NULL, BAD_CAST "AnnotatedECG", NULL);

    /* One copy of each name, for a day's beats. */
    document->dict = xmlDictCreate();
    xmlDocSetRootElement(document, root);
    iso_xml_set(root, "xmlns", HL7_NAMESPACE);
    iso_xml_set(root, "xmlns:xsi", INSTANCE_NAMESPACE);
    if (source)
        copy_content(root, source, source, had_comments);
    return document;
}

static xmlNode *follow(xmlNode *node, const char *path, gboolean reuse)
{
    g_auto(GStrv) names = g_strsplit(path, "/", -1);

    for (char **name = names; *name; name++) {
        xmlNode *child = reuse ? iso_xml_find(node, *name) : NULL;
        node = child ? child : xmlNewChild(node, NULL, BAD_CAST * name, NULL);
    }
    return node;
}

xmlNode *iso_xml_add(xmlNode *parent, const char *path)
{
    return follow(parent, path, FALSE);
}

xmlNode *iso_xml_ensure(xmlNode *parent, const char *path)
{
    return follow(parent, path, TRUE);
}

void iso_xml_put_first(xmlNode *node)
{
    xmlNode *wrapper = node->parent;

    if (wrapper->prev)
        xmlAddPrevSibling(wrapper->parent->children, wrapper);
}

void iso_xml_remove(xmlNode *node)
{
    if (!node)
        return;
    while (!node->prev && !node->next && node->parent != xmlDocGetRootElement(node->doc))
        node = node->parent;
    xmlUnlinkNode(node);
    xmlFreeNode(node);
}

static char *make_allowed(const char *text)
{
    char *allowed = g_utf8_make_valid(text, -1);

    for (char *at = allowed; *at; at++) {
        if ((guint8)*at < ' ' && !strchr("\t\r\n", *at))
            *at = ' ';
        /* U+FFFE and U+FFFF */
        if (at[0] == '\xef' && at[1] == '\xbf' && (at[2] == '\xbe' || at[2] == '\xbf'))
            memset(at, ' ', 3);
    }
    return allowed;
}

static void remove_attribute(xmlNode *node, const char *name)
{
    xmlAttr *attribute = node->properties ? xmlHasProp(node, BAD_CAST name) : NULL;

    if (attribute)
        xmlRemoveProp(attribute);
}

void iso_xml_set(xmlNode *node, const char *name, const char *value)
{
    g_autofree char *allowed = value ? make_allowed(value) : NULL;

    if (!node)
        return;
    remove_attribute(node, name);
    if (allowed)
        xmlNewProp(node, BAD_CAST name, BAD_CAST allowed);
}

void iso_xml_set_text(xmlNode *node, const char *text)
{
    g_autofree char *allowed = make_allowed(text);

    xmlNodeSetContent(node, NULL);
    xmlAddChild(node, xmlNewDocText(node->doc, BAD_CAST allowed));
}

void iso_aecg_set_code(xmlNode *node, const char *code)
{
    iso_xml_set(node, "code", code);
    if (g_str_has_prefix(code, ISO_AECG_OWN_PREFIX)) {
        iso_xml_set(node, "codeSystemName", "Isoline");
        iso_xml_set(node, "codeSystemVersion", ISO_AECG_OWN_VERSION);
    } else if (g_str_has_prefix(code, "MDC_")) {
        iso_xml_set(node, "codeSystem", "2.16.840.1.113883.6.24");
    } else if (g_ascii_isdigit(*code)) {
        /* LOINC's codes have a check digit; the one other is CPT's for an ECG. */
        iso_xml_set(node, "codeSystem",
                    strchr(code, '-') ? "2.16.840.1.113883.6.1" : "2.16.840.1.113883.6.12");
    } else {
        iso_xml_set(node, "codeSystem", "2.16.840.1.113883.5.4"); /* HL7's ActCode */
    }
}

xmlNode *iso_aecg_add_coded(xmlNode *parent, const char *path, const char *code)
{
    xmlNode *node = iso_xml_add(parent, path);
    iso_aecg_set_code(iso_xml_add(node, "code"), code);
    return node;
}

xmlNode *iso_aecg_add_value(xmlNode *parent, const char *type)
{
    xmlNode *value = iso_xml_add(parent, "value");
    iso_xml_set(value, "xsi:type", type);
    return value;
}

void iso_aecg_add_text_value(xmlNode *parent, const char *text)
{
    iso_xml_set_text(iso_aecg_add_value(parent, "ST"), text);
}

void iso_aecg_set_quantity(xmlNode *node, double value, const char *unit)
{
    g_autoptr(GString) text = g_string_new(NULL);

    iso_append_number(text, value, QUANTITY_DIGITS);
    iso_xml_set(node, "value", text->str);
    iso_xml_set(node, "unit", unit);
}
